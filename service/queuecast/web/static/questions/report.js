// The form for a capacity report.

import { shortDay } from "../lib/quantities.js";
import { html } from "../lib/view.js";
import { Card } from "../ui/blocks.js";
import { Disclosure } from "../ui/disclosure.js";
import { Check, Input, Select } from "../ui/inputs.js";
import { newObjective, Objectives } from "./objectives.js";
import { PlanDates } from "./over-time.js";
import { GrowthFields, SizedStations } from "./plans.js";
import { Question } from "./question.js";

/** @import { Network, ReportRequest, ServiceGraph } from "queuecast-api" */
/** @typedef {ReturnType<typeof import("../lib/draft.js").useDraft>} Field */

/**
 * Leaves out what the form hides, which the service would refuse.
 * @param {ReportRequest} request
 */
const asShown = (request) => ({
  ...request,
  ...(!request.growth && { horizon: null, until: null, lead_time: null, high: null }),
  ...(!request.stations?.length && { stations: null, survive_server_loss: null }),
});

/** @param {{field: Field}} props */
function Start({ field }) {
  const today = `${new Date().toISOString().slice(0, 10)}T00:00:00Z`;
  const dates = [...new Set([field.value ?? today, today])];
  const options = dates.map((date) => [date, date === today ? "Today" : shortDay(date)]);
  return html`<${Select} label="Since" field=${field} options=${options} none="It was measured" />`;
}

/** @param {{stored: {spec: Network | ServiceGraph}}} props */
export function ReportForm(props) {
  const { spec } = props.stored;
  return html`
    <${Question}
      kind="report"
      title="A report to hand over"
      note="How much more load fits, until when, what to add, and how far to trust that."
      submit="Make the report"
      initial=${{ objectives: [newObjective("utilization")] }}
      finish=${asShown}
      ...${props}>
      ${(/** @type {Field} */ draft) => html`
        <${Card}>
          <div class="row">
            <${GrowthFields} draft=${draft} spec=${spec} label="The load grows" none="Not known" />
            ${draft.value.growth?.rate != null && html`<${Start} field=${draft.at("growth", "start")} />`}
          </div>
          ${draft.value.growth && html`<${PlanDates} draft=${draft} placeholder="1 y" />`}
        <//>
        <${Objectives} field=${draft.at("objectives")} spec=${spec} required />
        <${Disclosure} summary="Say what can be bought, and for how much" open=${Boolean(draft.value.stations)}>
          <${Card}>
            <p class="note">With none chosen, the report adds wherever it helps, and names no costs.</p>
            <${SizedStations} field=${draft.at("stations")} spec=${spec} unpriced />
            <div class="row">
              <${Input} label="Currency" field=${draft.at("currency")} placeholder="Like EUR" />
            </div>
            ${
              draft.value.stations?.length > 0 &&
              html`
                <${Check}
                  label="Meet the objectives also with one server lost"
                  field=${draft.at("survive_server_loss")} />
              `
            }
          <//>
        <//>
      `}
    <//>
  `;
}

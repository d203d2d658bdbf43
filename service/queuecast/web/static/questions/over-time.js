// The questions about load over time: forecasts, purchase plans and replays.

import { useDraft } from "../lib/draft.js";
import { ask } from "../lib/jobs.js";
import { DECIMAL, PERCENT, TIME } from "../lib/notations.js";
import { SECONDS_IN } from "../lib/quantities.js";
import { html } from "../lib/view.js";
import { names, queues } from "../models/facts.js";
import { useReferences } from "../registry/entries.js";
import { Card } from "../ui/blocks.js";
import { Disclosure } from "../ui/disclosure.js";
import { AddButton, Form, RemoveButton } from "../ui/form.js";
import { Check, Input, Select } from "../ui/inputs.js";
import { Autoscalers } from "./autoscalers.js";
import { Objectives, newObjective } from "./objectives.js";
import { GrowthFields, SizedStations, usualSizing } from "./plans.js";
import { Question } from "./question.js";

/** @import { Network } from "queuecast-api" */
/** @typedef {ReturnType<typeof useDraft>} Field */

const objectives = [newObjective("response_time")];
const EVERY = [
  ["month", "Every month"],
  ["quarter", "Every quarter"],
  ["year", "Every year"],
  ["once", "Once, for the last date"],
];

/** @param {{reference: string}} props */
export function ForecastForm({ reference }) {
  const draft = useDraft({ horizon: 7 * SECONDS_IN.d });
  return html`
    <${Form}
      submit="Forecast"
      onSubmit=${() => ask("forecast", { ...draft.value, workload: reference })}>
      <${Card}
        title="What load comes next?"
        note="The method is chosen by how well it forecasts the past.">
        <div class="row">
          <${Input} label="How far ahead" field=${draft.at("horizon")} notation=${TIME} required />
          <${Input}
            label="In steps of"
            field=${draft.at("step")}
            notation=${TIME}
            placeholder="As the windows" />
          <${Input}
            label="Time zone"
            field=${draft.at("time_zone")}
            placeholder="The workload's, or UTC"
            wide />
        </div>
      <//>
    <//>
  `;
}

/** @param {{draft: Field, required?: boolean, placeholder?: string, children?: unknown}} props */
export const PlanDates = ({ draft, children, ...horizon }) => html`
  <div class="row">
    ${
      !draft.value.until &&
      html`
        <${Input} label="Plan for the next" field=${draft.at("horizon")} notation=${TIME} ...${horizon} />
      `
    }
    ${children}
    <${Input} label="Lead time" field=${draft.at("lead_time")} notation=${TIME} placeholder="Like 30 d" />
  </div>
`;

/** @param {{stored: {spec: Network}}} props */
export function PurchasesForm(props) {
  const { spec } = props.stored;
  const growth = { rate: 0.05, per: "month" };
  return html`
    <${Question}
      kind="purchases"
      title="What must we buy, and by when?"
      note="Adds the cheapest servers that keep the objectives as the load grows."
      submit="Plan the purchases"
      initial=${{ ...usualSizing(spec), growth, horizon: 365 * SECONDS_IN.d }}
      ...${props}>
      ${(/** @type {Field} */ draft) => html`
        <${Card}>
          <div class="row">
            <${GrowthFields} draft=${draft} spec=${spec} label="The load grows" />
          </div>
          <${PlanDates} draft=${draft} required>
            <${Select}
              label="Add servers"
              field=${draft.at("every")}
              value=${draft.value.every ?? "month"}
              options=${EVERY} />
          <//>
          <${SizedStations} field=${draft.at("stations")} spec=${spec} />
          <${Check}
            label="Meet them also with one server lost"
            field=${draft.at("survive_server_loss")} />
        <//>
        <${Objectives} field=${draft.at("objectives")} spec=${spec} required />
      `}
    <//>
  `;
}

/** @param {{stored: {spec: Network}}} props */
export function ReplayForm(props) {
  const { spec } = props.stored;
  const workloads = useReferences("workloads");
  return html`
    <${Question}
      kind="replay"
      title="How would it have fared?"
      note="Puts a workload's windows through the model, with backlogs and autoscalers."
      submit="Replay"
      asksForWorkload
      initial=${{ objectives }}
      ...${props}>
      ${(/** @type {Field} */ draft) => html`
        <${Card}>
          <div class="row">
            <${Select}
              label="Workload"
              field=${draft.at("workload")}
              options=${workloads}
              required />
            <${Input}
              label="Only the last"
              field=${draft.at("last_seconds")}
              notation=${TIME}
              placeholder="All windows" />
            <${Select}
              label="Windows"
              none="As measured"
              value=${draft.value.forecast && "forecast"}
              options=${[["forecast", "As forecast"]]}
              onChange=${(/** @type {string} */ chosen) =>
                draft.at("forecast").set(chosen && { horizon: 7 * SECONDS_IN.d })} />
            ${
              draft.value.forecast &&
              html`
                <${Input}
                  label="How far ahead"
                  field=${draft.at("forecast", "horizon")}
                  notation=${TIME}
                  required />
              `
            }
            <${Input}
              label="Share to meet"
              field=${draft.at("target_share")}
              notation=${PERCENT}
              placeholder="100%" />
          </div>
        <//>
        <${Objectives} field=${draft.at("objectives")} spec=${spec} required />
        <${Card} title="Autoscalers" note="A station without one keeps the model's servers.">
          <${Autoscalers} field=${draft.at("autoscalers")} spec=${spec} />
          ${
            draft.value.autoscalers?.length > 0 &&
            html`
              <${Check}
                label="Also find the cheapest target and minimum"
                field=${draft.at("search")} />
            `
          }
        <//>
        <${Scenarios} draft=${draft} spec=${spec} />
        <${Prices} field=${draft.at("cost_per_server_hour")} spec=${spec} per="an hour" />
      `}
    <//>
  `;
}

/** @param {{field: Field, spec: Network, per?: string}} props */
export const Prices = ({ field, spec, per = "" }) => html`
  <${Disclosure} summary="Put prices on the servers" open=${Boolean(field.value)}>
    <${Card}>
      <div class="row">
        ${names(queues(spec)).map(
          (/** @type {string} */ name) => html`
            <${Input}
              label=${`A server at ${name} ${per}`.trim()}
              field=${field.at(name)}
              notation=${DECIMAL}
              placeholder="0" />
          `,
        )}
      </div>
    <//>
  <//>
`;

/** @param {{draft: Field, spec: Network}} props */
function Scenarios({ draft, spec }) {
  const scenarios = draft.at("scenarios");
  const add = () =>
    scenarios.push({
      name: `Policy ${scenarios.items.length + 2}`,
      autoscalers: draft.value.autoscalers ?? [],
    });
  return html`
    <div class="stack">
      ${scenarios.items.map(
        (/** @type {Field} */ scenario) => html`
          <${Card}
            title=${scenario.value.name ?? "Policy"}
            actions=${html`
              <${RemoveButton} what="this policy" onClick=${() => scenario.remove()} />
            `}>
            <div class="row">
              <${Input} label="Call it" field=${scenario.at("name")} required wide />
            </div>
            <${Autoscalers} field=${scenario.at("autoscalers")} spec=${spec} />
          <//>
        `,
      )}
      <${AddButton} onClick=${add}>Compare with another policy<//>
    </div>
  `;
}

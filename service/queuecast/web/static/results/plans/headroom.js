// The largest load that meets the objectives, beside the load of today.

import { FACTOR, SHARE, day } from "../../lib/quantities.js";
import { html } from "../../lib/view.js";
import { loadInWords } from "../../models/facts.js";
import { Stats } from "../../ui/blocks.js";
import { TableCard, column, numbers } from "../../ui/table.js";
import { roomInWords } from "../headline.js";
import { SideBySide } from "../side-by-side.js";
import { Outcomes } from "../solution.js";
import { Plan } from "./plan.js";

function runningOut({ runs_out_at: date, forecast }) {
  if (!forecast) return false;
  const growth =
    forecast.rate == null
      ? ""
      : `At ${SHARE.format(forecast.rate)} a ${forecast.per}, ${forecast.shape}`;
  const span = forecast.earliest
    ? `; between ${day(forecast.earliest)} and ${forecast.latest ? day(forecast.latest) : "never"}`
    : "";
  const never = forecast.shape === "forecast" ? "Not in ten years" : "Never";
  return ["Runs out", date ? day(date) : never, growth + span];
}

function rangeOf({ load_factor_low: low, load_factor_high: high }) {
  if (low == null) return "";
  return `; it may be from ${FACTOR.format(low)} to ${high == null ? "no end" : FACTOR.format(high)}`;
}

export function Headroom({ result }) {
  const { feasible, unbounded, solution, baseline } = result;
  const sides = [
    { name: "Today", solution: baseline },
    { name: "At the limit", solution },
  ];
  return html`
    <${Plan} result=${result} solutionIs=${solution ? "at the limit" : "at today's load"}>
      ${feasible &&
      !unbounded &&
      html`
        <${Stats}
          items=${[
            result.load_factor != null && [
              ...roomInWords(result.load_factor),
              `to ${FACTOR.format(result.load_factor)} today's load${rangeOf(result)}`,
            ],
            result.load_factor != null && [
              "Headroom",
              SHARE.format(result.headroom),
              "of the largest load is unused",
            ],
            runningOut(result),
          ]} />
      `}
      <div class="pair">
        ${result.classes.length > 0 &&
        html`
          <${TableCard}
            title="The load at the limit"
            rows=${result.classes}
            columns=${[column("Class", ({ name }) => name), numbers("Load", loadInWords)]} />
        `}
        ${result.limited_by.length > 0 &&
        html`
          <${Outcomes}
            title=${feasible ? "What gives way just beyond it" : "What fails"}
            outcomes=${result.limited_by} />
        `}
      </div>
      ${solution &&
      html`
        <${SideBySide} sides=${sides} rows=${[]} />
      `}
    <//>
  `;
}

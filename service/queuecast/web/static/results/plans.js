// The answers to the planner's questions.

import { figureOf, subjectLabel } from "../lib/metrics.js";
import { DURATION, FACTOR, NINES, NOTHING, NUMBER, RATE, SECONDS_IN, SHARE, counted, day } from "../lib/quantities.js";
import { html } from "../lib/view.js";
import { widthOf } from "../models/facts.js";
import { loadInWords } from "../models/overview.js";
import { Bars } from "../ui/bars.js";
import { Callout, Stats, Tag, Warnings } from "../ui/blocks.js";
import { Disclosure } from "../ui/disclosure.js";
import { sideColour } from "../ui/line-chart.js";
import { TableCard, column, numbers } from "../ui/table.js";
import { SideBySide } from "./side-by-side.js";
import { Accuracy, Outcomes, Solution } from "./solution.js";

/** A verdict and its caveats, then `children`, then the solution that they rest on. */
function Plan({ result, good, verdict, reason, solutionIs, children }) {
  const solution = result.solution ?? result.baseline;
  return html`
    <${Callout} tone=${good ? "good" : "bad"}><strong>${verdict}</strong>${reason}<//>
    <${Warnings} warnings=${result.warnings} />
    ${solution && !solution.exact && html`<p class="note"><${Accuracy} solution=${solution} /></p>`}
    ${children}
    ${solution && html`<${Disclosure} summary="The solution ${solutionIs}"><${Solution} solution=${solution} part=${result} /><//>`}`;
}

function runningOut({ runs_out_at: date, forecast }) {
  if (!forecast) return false;
  const growth = forecast.rate == null ? "" : `At ${SHARE.format(forecast.rate)} a ${forecast.per}, ${forecast.shape}`;
  const span = forecast.earliest ? `; between ${day(forecast.earliest)} and ${forecast.latest ? day(forecast.latest) : "never"}` : "";
  return ["Runs out", date ? day(date) : "Never", growth + span];
}

export function Headroom({ result }) {
  const { feasible, unbounded, objectives_met: met, solution, baseline } = result;
  const verdict = !feasible ? "No load meets the objectives"
    : unbounded ? "The objectives hold at any load"
    : met ? "Today's load is within the limit" : "Today's load is already too much";
  const sides = [{ name: "Today", solution: baseline }, { name: "At the limit", solution }];
  return html`<${Plan} result=${result} good=${feasible && met} verdict=${verdict} reason=${!solution && result.reason}
    solutionIs=${solution ? "at the limit" : "at today's load"}>
    ${feasible && !unbounded && html`<${Stats} items=${[
      result.load_factor != null && ["Largest load", FACTOR.format(result.load_factor), "today's load"],
      result.load_factor != null && ["Headroom", SHARE.format(result.headroom), "of the largest load is unused"],
      runningOut(result),
    ]} />`}
    <div class="pair">
      ${result.classes.length > 0 && html`<${TableCard} title="The load at the limit"
      rows=${result.classes} columns=${[column("Class", ({ name }) => name), numbers("Load", loadInWords)]} />`}
      ${result.limited_by.length > 0 && html`<${Outcomes} title=${feasible ? "What gives way just beyond it" : "What fails"} outcomes=${result.limited_by} />`}
    </div>
    ${solution && html`<${SideBySide} sides=${sides} rows=${[]} />`}
  <//>`;
}

export function Sizing({ result, spec }) {
  const { feasible, proven, solution } = result;
  const verdict = feasible
    ? proven ? "These are the cheapest counts that meet the objectives" : "These counts meet the objectives, but cheaper ones may too"
    : proven ? "No counts within the limits meet the objectives" : "No counts were found that meet the objectives";
  const named = (rows, name) => rows.find((row) => row.name === name);
  const columns = [
    column("Station", ({ name }) => name),
    numbers("In the model", ({ name }) => (named(spec.stations, name) ? widthOf(named(spec.stations, name)) : NOTHING)),
    numbers("Servers needed", ({ servers }) => html`<strong>${servers}</strong>`),
    numbers("Utilization", ({ name }) => figureOf(named(solution.stations, name), "utilization")),
    numbers("Cost", ({ cost }) => NUMBER.format(cost)),
  ];
  return html`<${Plan} result=${result} good=${feasible} verdict=${verdict} reason=${result.reason} solutionIs="with these servers">
    ${feasible && html`
      <${Stats} items=${[
        ["Cost", NUMBER.format(result.cost), !proven && result.cost_lower_bound != null && `Nothing under ${NUMBER.format(result.cost_lower_bound)} will do`],
        ["Servers", result.stations.reduce((sum, { servers }) => sum + servers, 0), `at ${counted(result.stations.length, "station")}`],
        result.share_met != null && ["Objectives met", NINES.format(result.share_met), "of the time, at least"],
      ]} />
      <${TableCard} title="Servers"
      columns=${columns} rows=${result.stations} />`}
    ${solution?.objectives && html`<${Outcomes} title="Objectives, with every server up" outcomes=${solution.objectives} />`}
    ${result.limited_by.length > 0 && html`<${Outcomes} title="What fails even with the most servers" outcomes=${result.limited_by} />`}
  <//>`;
}

export function Sensitivity({ result }) {
  const bar = ({ station, response_time_gain: gain, response_time: time, throughput, within_margin: chance }) => ({
    name: station,
    bars: [{
      value: gain,
      colour: gain < 0 ? "bad" : sideColour(chance ? 0 : 1),
      remark: html`<span class="note">${DURATION.format(time)} at ${RATE.format(throughput)}</span> ${chance && html`<${Tag}>within the margin<//>`}`,
    }],
  });
  return html`<${Plan} result=${result} good verdict="Each station in turn, made ${FACTOR.format(result.speedup)} as fast"
    reason="The bars show by how much the response time falls. A negative gain is a loss." solutionIs="as the model stands">
    <div class="pair">
      ${[...Map.groupBy(result.effects, (effect) => effect.class)].map(([work, effects]) => html`
        <${Bars} title="Gain for ${work}" quantity=${SHARE} groups=${effects.map(bar)} full=${1} />`)}
    </div>
  <//>`;
}

export function Performability({ job, result }) {
  const target = job.request.target_share;
  const met = result.objectives_met;
  const verdict = target
    ? `The target of ${NINES.format(target)} of the time is ${met ? "met" : "missed"}`
    : `The objectives ${met ? "hold" : "fail even"} with every server up`;
  const full = result.classes.reduce((sum, work) => sum + work.full_throughput, 0);
  const columns = [
    column("Servers down", ({ stations }) => stations.map(({ station, down, up }) => `${down} of ${down + up} at ${station}`).join(", ") || "None"),
    numbers("Time a year", (state) => DURATION.format(state.probability * SECONDS_IN.y)),
    numbers("Throughput", (state) => RATE.format(state.throughput)),
    column("Objectives", (state) => state.objectives_met
      ? html`<${Tag} tone="good">Met<//>`
      : html`<${Tag} tone="bad">Not met<//> <span class="note">${state.limited_by.slice(0, 2).map(failureInWords).join("; ")}</span>`),
  ];
  return html`<${Plan} result=${result} good=${met} verdict=${verdict} solutionIs="with every server up">
    <${Stats} items=${[
      ["Objectives met", NINES.format(result.share_met), "of the time, at least"],
      ["Missed", DURATION.format(result.share_missed * SECONDS_IN.y), "a year"],
      ["Expected throughput", RATE.format(result.expected_throughput), `${RATE.format(full)} with every server up`],
    ]} />
    <${TableCard} title="The failures that cost most"
      note="${counted(result.states_solved, "state")} solved. Those left out have a probability of ${NUMBER.format(result.probability_left_out)}."
      columns=${columns} rows=${result.costliest_states} />
  <//>`;
}

const failureInWords = (outcome) => (outcome.metric === "stable" ? `${outcome.station ?? "The system"} is overloaded or down` : subjectLabel(outcome));

// The solution of a chain, a net or a reliability model.

import { Clock, figureOf, metric } from "../lib/metrics.js";
import { DURATION, NUMBER, SECONDS_IN, SHARE, STEPS, counted } from "../lib/quantities.js";
import { html, useContext } from "../lib/view.js";
import { Bars } from "../ui/bars.js";
import { Stats } from "../ui/blocks.js";
import { LineChart } from "../ui/line-chart.js";
import { TableCard, column, numbers } from "../ui/table.js";
import { figureColumns } from "./network.js";

const CUT_SETS = "Components that bring the system down if all of them fail, the likeliest first.";
const CHARTED = ["reliability", "availability", "hazard_rate", "maintainability"];

export function MeasuredSolution({ solution }) {
  const clock = useContext(Clock);
  const { measures, states, places, transitions, components, minimal_cut_sets: cutSets } = solution;
  const [longRun, timed] = [
    measures.filter(({ time }) => time == null),
    measures.filter(({ time }) => time != null),
  ];
  const headlines = longRun.map(({ name, value, margin }) => {
    const { label, quantity } = metric(name, clock);
    const isDowntime = name === "unavailability" && value != null && clock !== STEPS;
    return [
      label,
      quantity.format(value, margin),
      isDowntime && `${DURATION.format(value * SECONDS_IN.y)} down a year`,
    ];
  });
  const markings =
    solution.tangible_markings > 0 &&
    `${counted(solution.tangible_markings, "marking")} in which time passes.`;

  return html`
    ${headlines.length > 0 &&
    html`
      <${Stats} items=${headlines} />
    `}
    ${timed.length > 0 &&
    html`
      <${MeasuresOverTime} measures=${timed} />
    `}
    ${states &&
    html`
      <${Elements}
        title="States"
        rows=${states}
        figure="probability"
        more=${[
          column("Kind", (state) => state.classification),
          states.some((state) => state.time_before_absorption != null) &&
            numbers("Time before absorption", (state) =>
              clock.format(state.time_before_absorption),
            ),
        ]} />
    `}
    ${places &&
    html`
      <${Elements} title="Places" note=${markings} rows=${places} figure="mean_tokens" />
    `}
    ${transitions &&
    html`
      <${Elements} title="Transitions" rows=${transitions} figure="throughput" />
    `}
    ${components &&
    html`
      <${Components} components=${components} time=${solution.importance_time} />
    `}
    ${cutSets?.length > 0 &&
    html`
      <${TableCard}
        title="Minimal cut sets"
        note="${CUT_SETS} ${counted(solution.minimal_cut_set_count, "set")} in all."
        rows=${cutSets}
        columns=${[
          column("Components", (set) => set.components.join(" + ")),
          numbers("Probability", (set) => NUMBER.format(set.probability)),
        ]} />
    `}
  `;
}

function OverTime({ title, name, lines }) {
  const clock = useContext(Clock);
  const times = lines[0].points.map(({ x }) => x);
  const log = Math.min(...times) > 0 && Math.max(...times) > 300 * Math.min(...times);
  return (
    times.length > 1 &&
    html`
      <${LineChart}
        title=${title}
        lines=${lines.map((line) => ({ ...line, style: times.length < 4 ? "dots" : undefined }))}
        x=${{ label: "Time", quantity: clock, log }}
        y=${{ ...metric(name, lines.length > 1 ? undefined : clock), floats: true }} />
    `
  );
}

const inTime = (points) =>
  points
    .map(({ time, value, margin }) => ({ x: time, y: value, margin }))
    .sort((one, other) => one.x - other.x);

function MeasuresOverTime({ measures }) {
  const clock = useContext(Clock);
  const byName = Map.groupBy(measures, ({ name }) => name);
  const times = [...new Set(measures.map(({ time }) => time))].sort((one, other) => one - other);
  const columns = [...byName].map(([name, rows]) =>
    numbers(metric(name, clock).label, (time) => {
      const { value, margin } = rows.find((row) => row.time === time) ?? {};
      return metric(name, clock).quantity.format(value, margin);
    }),
  );
  const isCharted = (name) =>
    byName.get(name)?.some(({ value }) => name !== "maintainability" || value < 0.999);
  const after = (time) => clock.format(time).replace(" ", "\u00a0");
  const linesOf = (name) =>
    [`${name}_with_repairs`, name]
      .filter((each) => byName.has(each))
      .map((each) => ({ label: metric(each, clock).label, points: inTime(byName.get(each)) }));
  return html`
    <div class="pair">
      ${CHARTED.filter(isCharted).map(
        (name) => html`
          <${OverTime} title="${metric(name).label} over time" name=${name} lines=${linesOf(name)} />
        `,
      )}
    </div>
    <${TableCard}
      title="Measures over time"
      rows=${times}
      columns=${[column("After", after), ...columns]} />
  `;
}

/** States, places or transitions: one `figure` of each, in the long run and over time. */
function Elements({ title, note, rows, figure, more = [] }) {
  const clock = useContext(Clock);
  const { label, quantity } = metric(figure);
  const times = rows[0].over_time ?? [];
  const columns = [
    column("Name", ({ name }) => name),
    ...more,
    times.length === 1 &&
      numbers(`After ${clock.format(times[0].time)}`, (row) =>
        quantity.format(row.over_time[0].value, row.over_time[0].margin),
      ),
    numbers(`${label} in the long run`, (row) => figureOf(row, figure)),
  ];
  const likeliest = rows.toSorted((one, other) => other[figure] - one[figure]).slice(0, 50);
  return html`
    <${TableCard} title=${title} note=${note} rows=${rows} columns=${columns} />
    ${times.length > 1 &&
    html`
      <${OverTime}
        title="${title} over time"
        name=${figure}
        lines=${likeliest.map((row) => ({ label: row.name, points: inTime(row.over_time) }))} />
    `}
  `;
}

function Components({ components, time }) {
  const groups = components
    .filter(({ criticality }) => criticality != null)
    .map(({ name, criticality }) => ({ name, bars: [{ value: criticality }] }));
  const when = time == null ? "in the long run" : `after ${DURATION.format(time)}`;
  return html`
    ${groups.length > 0 &&
    html`
      <${Bars}
        title="What matters most"
        quantity=${SHARE}
        groups=${groups}
        full=${1}
        note="The share of the unavailability, ${when}, that would go if each never failed." />
    `}
    <${TableCard}
      title="Components"
      rows=${components}
      columns=${[
        column("Component", ({ name }) => name),
        ...figureColumns(components, ["unavailability", "birnbaum", "criticality"]),
      ]} />
  `;
}

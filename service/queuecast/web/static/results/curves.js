// The curves of a sweep. The result holds them as columns, in which the first axis changes fastest.

import { download } from "../lib/api.js";
import { Clock, metric, subjectKey, subjectLabel, whose } from "../lib/metrics.js";
import { SHARE, digits } from "../lib/quantities.js";
import { html, useContext, useState } from "../lib/view.js";
import { isNetwork } from "../models/facts.js";
import { chartAxis } from "../questions/axes.js";
import { Action } from "../ui/blocks.js";
import { Check, Select } from "../ui/inputs.js";
import { LineChart, seriesColour, sideColour } from "../ui/line-chart.js";

const MOST_SLICES_TOGETHER = 8;
const BOUNDS = { max: "Upper bound", min: "Lower bound" };
const isBound = ({ metric: name }) => /^(balanced_)?(throughput|response_time)_(min|max)$|^knee_population$/.test(name);

/** One line's worth of a sweep: a side, at one value of the second axis. */
function strand(sweep, curve, slice, { label, colour }) {
  const xs = sweep.axes[0].values;
  function points(subject) {
    const series = curve.series.find((each) => subjectKey(each) === subjectKey(subject));
    const start = slice * xs.length;
    const all = series ? xs.map((x, step) => ({ x, y: series.values[start + step], margin: series.margins?.[start + step] })) : [];
    return all.sort((one, other) => one.x - other.x);
  }
  return { label, colour, points };
}

export function Curves({ job, sweep, sides }) {
  const clock = useContext(Clock);
  const [first, second] = sweep.axes;
  const [{ solution: baseline }] = sides;
  const canOverlay = second && sweep.curves.length === 1 && second.values.length <= MOST_SLICES_TOGETHER;
  const classes = [...new Set(sides.flatMap(({ solution }) => solution.classes ?? []).map(({ name }) => name))];
  const [work, setWork] = useState(first.class ?? classes[0]);
  const [slice, setSlice] = useState(canOverlay ? undefined : 0);
  const [bounded, setBounded] = useState(true);

  const sliceName = (position) => chartAxis(second).quantity.format(second.values[position]);
  const strands = slice === undefined
    ? second.values.map((_, each) =>
        strand(sweep, sweep.curves[0], each, { label: `${chartAxis(second).label}: ${sliceName(each)}`, colour: seriesColour(each) }))
    : sweep.curves.map((curve) => {
        const position = sides.findIndex(({ scenario }) => scenario === curve.scenario);
        const colour = sweep.curves.length > 1 ? sideColour(position < 0 ? sides.length : position) : seriesColour(0);
        return strand(sweep, curve, slice, { label: curve.scenario ?? "Baseline", colour });
      });
  const chart = { x: chartAxis(first), strands, clock };
  const subjects = [...new Map(sweep.curves.flatMap(({ series }) => series).filter((each) => !isBound(each)).map((each) => [subjectKey(each), each])).values()];
  const busiest = subjects.find((each) => each.metric === "utilization" && each.station === baseline.bottleneck && each.class == null);
  const hasBounds = sweep.curves[0].series.some(isBound);

  return html`
    <div class="row">
      ${classes.length > 1 && html`<${Select} label="Curves of class" options=${classes} value=${work} onChange=${setWork} />`}
      ${second && html`<${Select} label=${chartAxis(second).label} none=${canOverlay && "All values"} value=${slice} onChange=${setSlice}
        options=${second.values.map((_, each) => [each, sliceName(each)])} />`}
    </div>
    <${Trust} sweep=${sweep} />
    ${isNetwork(baseline) && html`<div class="pair">
      ${["response_time", "throughput"].map((name) => html`
        <${ClassCurve} ...${chart} name=${name} work=${work} bounded=${bounded && slice !== undefined} overUsers=${first.over === "population"} />`)}
    </div>`}
    <${AnyCurve} ...${chart} subjects=${subjects} initial=${busiest ?? subjects[0]} />
    <div class="actions">
      ${hasBounds && slice !== undefined && html`<${Check} label="Show the baseline's bounds and knee" checked=${bounded} onChange=${setBounded} />`}
      <${Action} class="quiet" work=${() => download(`whatifs/${job.id}/curves`, { format: "csv" }, "curves.csv")}>Download the curves as CSV<//>
    </div>`;
}

/** A curve may turn approximate where it grows costly, even though the baseline is exact. */
function Trust({ sweep: { curves } }) {
  const estimates = curves.flatMap(({ series }) => series.filter((each) => each.metric === "error_estimate")).flatMap(({ values }) => values);
  const worst = estimates.reduce((most, estimate) => Math.max(most, estimate ?? 0), 0);
  const simulated = curves.some(({ methods }) => methods.includes("simulation"));
  const overloaded = curves.some(({ series }) => series.some((each) => each.metric === "stable" && each.values.includes(0)));
  const valuesOf = ({ series }) => JSON.stringify(series.map(({ values }) => values));
  const twins = curves.slice(1).filter((curve) => valuesOf(curve) === valuesOf(curves[0])).map(({ scenario }) => scenario);
  const remarks = [
    worst > 0 && !simulated && `Some points are approximate, and expected to be within ${SHARE.format(worst)}.`,
    twins.length > 0 && `The curves of ${twins.join(" and ")} lie on the baseline's, as when the sweep sets the same thing as the scenario.`,
    simulated && "The shaded bands are 95% margins.",
    overloaded && "Response times are left out where the model is overloaded.",
  ].filter(Boolean);
  return remarks.length > 0 && html`<p class="note">${remarks.join(" ")}</p>`;
}

const linesOf = (strands, subject) =>
  strands.map(({ label, colour, points }) => ({ label, colour, points: points(subject) })).filter(({ points }) => points.length);

function ClassCurve({ x, strands, name, work, bounded, overUsers }) {
  const ofBaseline = (figure) => (bounded ? strands[0].points({ metric: figure, class: work }).filter(({ y }) => y != null) : []);
  const bounds = Object.entries(BOUNDS)
    .map(([end, label]) => ({ label, colour: "edge", style: "guide", points: ofBaseline(`${name}_${end}`) }))
    .filter(({ points }) => points.length);
  const knee = overUsers ? ofBaseline("knee_population")[0]?.y : undefined;
  const marks = knee === undefined ? [] : [{ x: knee, label: `Knee at ${digits(knee, 3)} users` }];
  return html`<${LineChart} title="${metric(name).label} of ${work}" x=${x} y=${metric(name)} marks=${marks}
    lines=${[...linesOf(strands, { metric: name, class: work }), ...bounds]} />`;
}

function AnyCurve({ x, strands, clock, subjects, initial }) {
  const [subject, setSubject] = useState(initial);
  if (!subject) return null;
  const alike = subjects.filter((each) => each.metric === subject.metric);
  const metrics = [...new Set(subjects.map((each) => each.metric))];
  return html`<${LineChart} title=${subjectLabel(subject, clock)} x=${x} lines=${linesOf(strands, subject)}
    y=${{ ...metric(subject.metric, clock), floats: subject.station == null && subject.class == null }}>
    <div class="row">
      <${Select} label="Show" options=${metrics.map((name) => [name, metric(name).label])} value=${subject.metric}
        onChange=${(name) => setSubject(subjects.find((each) => each.metric === name))} />
      ${alike.length > 1 && html`<${Select} label="Of" options=${alike.map((each, position) => [position, whose(each, clock) || "The long run"])}
        value=${alike.indexOf(subject)} onChange=${(position) => setSubject(alike[position])} />`}
    </div>
  <//>`;
}

// How far a calibrated model can be trusted: its load curve, and the ranges of its answers.

import { figureOf, metric } from "../lib/metrics.js";
import { NUMBER, RATE } from "../lib/quantities.js";
import { html } from "../lib/view.js";
import { Card, Stats } from "../ui/blocks.js";
import { LineChart } from "../ui/line-chart.js";
import { TableCard, column, numbers } from "../ui/table.js";

/** @import { CalibrationResult, LoadCurve, Network, NetworkResult } from "queuecast-api" */
/** @typedef {"throughput" | "response_time"} Charted */
/** @typedef {{x: number, y?: number | null}} Point */

/** @type {Charted[]} */
const CHARTED = ["throughput", "response_time"];
const ARRIVALS = { label: "Arrivals", quantity: RATE };
const USERS = { label: "Users", quantity: NUMBER };

/** @param {Point[]} points */
const measuredLine = (points) => ({ label: "Measured", colour: "ink", style: "rings", points });

/** @param {{result: CalibrationResult}} props */
export function Outlook({ result: { capacity, curve, findings, next_measurements: advice } }) {
  if (!capacity || !curve) return notes("What the measurements show", findings);
  const range = `90% range: ${RATE.format(capacity.low)} to ${RATE.format(capacity.high)}`;
  return html`
    <${Stats}
      items=${[
        ["Capacity", RATE.format(capacity.throughput), range],
        ["Highest level measured", RATE.format(capacity.measured), "The mean of its windows"],
        ["Gives way first", capacity.station],
      ]} />
    <div class="pair">${CHARTED.map((name) => loadChart(curve, name))}</div>
    <div class="pair">
      ${notes("What the measurements show", findings)} ${notes("What to measure next", advice)}
    </div>
  `;
}

/**
 * @param {string} title
 * @param {{detail: string}[] | null} [items]
 */
function notes(title, items) {
  const paragraphs = (items ?? []).map(
    ({ detail }) => html`
      <p>${detail}</p>
    `,
  );
  return (
    paragraphs.length > 0 &&
    html`
      <${Card} title=${title}>${paragraphs}<//>
    `
  );
}

/**
 * @param {LoadCurve} curve
 * @param {Charted} name
 */
function loadChart({ over, measured, predicted }, name) {
  const points = predicted.map((point) => ({
    x: point.load,
    y: point[name],
    low: point[`${name}_low`],
    high: point[`${name}_high`],
  }));
  const lines = [
    { label: "Predicted", points },
    measuredLine(measured.map((level) => ({ x: level.load, y: level[name] }))),
  ];
  return html`
    <${LineChart}
      title=${metric(name).label}
      note="The band should hold 90% of what is then measured."
      x=${over === "population" ? USERS : ARRIVALS}
      y=${metric(name)}
      lines=${lines} />
  `;
}

/**
 * What was measured of one class, for the chart of a sweep over its users or its arrivals. A level
 * stands at the users that offer its load with the think time of the sweep.
 *
 * @param {Network | null} spec
 * @param {{over: string, class?: string | null}} axis
 * @param {{work: string, name: Charted}} subject
 * @param {(name: Charted) => Point[]} sweptOf
 */
export function measuredLines(spec, axis, { work, name }, sweptOf) {
  const [own, ...others] = spec?.calibration?.classes ?? [];
  if (own?.name !== work || others.length || (axis.class ?? work) !== work) return [];
  const [rates, times] = CHARTED.map(sweptOf);
  const [first, last] = [rates[0], rates.at(-1)];
  if (!first || !last) return [];
  const think = last.x / (last.y ?? NaN) - (times.at(-1)?.y ?? NaN);
  const least = own.least_response_time;
  const points = (spec?.calibration?.points ?? []).map((level) => {
    const users = ((level.population ?? NaN) * (think + least)) / ((level.think_time ?? 0) + least);
    const arrivals = level.population == null ? level.throughput : NaN;
    return { x: { population: users, arrival_rate: arrivals }[axis.over] ?? NaN, y: level[name] };
  });
  const shown = points
    .map(({ x, y }) => ({ x: Number(x.toPrecision(4)), y }))
    .filter(({ x }) => x >= first.x && x <= last.x);
  return shown.length ? [measuredLine(shown)] : [];
}

/** @param {{solution: NetworkResult}} props */
export function Ranges({ solution: { classes, stations } }) {
  /** @type {(parts: Record<string, any>[], name: string) => string[][]} */
  const rowsOf = (parts, name) =>
    parts
      .filter((part) => part[`${name}_low`] != null)
      .map((part) => [
        `${metric(name).label}, ${part.name}`,
        figureOf(part, name),
        metric(name).quantity.format(part[`${name}_low`]),
        part[`${name}_high`] == null
          ? "overload"
          : metric(name).quantity.format(part[`${name}_high`]),
      ]);
  const columns = ["Figure", "The model", "From", "To"].map((head, position) =>
    (position ? numbers : column)(head, (/** @type {string[]} */ row) => row[position]),
  );
  return html`
    <${TableCard}
      title="Ranges"
      note="The model was fitted to measurements. Each range should hold 90% of real outcomes."
      columns=${columns}
      rows=${[
        ...CHARTED.flatMap((name) => rowsOf(classes, name)),
        ...rowsOf(stations, "utilization"),
      ]} />
  `;
}

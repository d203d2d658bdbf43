// Demands fitted to measurements, and a model's predictions beside them.

import { ask } from "../lib/jobs.js";
import { metric, subjectLabel, whose } from "../lib/metrics.js";
import {
  DURATION,
  MOMENT,
  NOTHING,
  NUMBER,
  SHARE,
  counted,
  digitsApart,
  inWords,
} from "../lib/quantities.js";
import { link, referenceLink } from "../lib/router.js";
import { html, useState } from "../lib/view.js";
import { loadInWords } from "../models/facts.js";
import { Action, Callout, Reference, Tag, Warnings } from "../ui/blocks.js";
import { Disclosure } from "../ui/disclosure.js";
import { Switch } from "../ui/inputs.js";
import { LineChart, seriesColour } from "../ui/line-chart.js";
import { TableCard, column, numbers } from "../ui/table.js";
import { LoadUsed } from "./plans/load-used.js";
import { Outlook } from "./ranges.js";

const interval = (quantity, { low, high }) => `${quantity.format(low)} to ${quantity.format(high)}`;

export function Calibration({ job, result }) {
  const { saved_as: saved, estimator } = result;
  const { from, to, last_seconds } = job.request;
  const validate = () =>
    ask("validation", {
      ...(saved ? { model: saved } : { spec: result.spec }),
      workload: job.workload,
      from,
      to,
      last_seconds,
    });
  const demands = [
    column("Class", (row) => row.class),
    column("Station", (row) => row.station),
    numbers(
      "Demand",
      (row) => html`
        <strong>${DURATION.format(row.value)}</strong>
      `,
    ),
    numbers("95% interval", (row) =>
      row.estimated ? interval(DURATION, row) : "kept from the model",
    ),
  ];
  const candidates = [
    column(
      "Estimator",
      (row) => html`
        ${inWords(row.estimator)}${" "}${row.estimator === estimator &&
        html`
          <${Tag} tone="accent">Chosen<//>
        `}
      `,
    ),
    numbers("Utilization error", (row) => SHARE.format(row.utilization_error)),
    numbers("Response time error", (row) => SHARE.format(row.response_time_error)),
    column("Ruled out", (row) => row.ruled_out ?? NOTHING),
  ];
  const table = (title, rows, columns, note) => html`
    <${TableCard} ...${{ title, rows, columns, note }} />
  `;

  return html`
    <${Callout} tone="accent">
      <p>
        ${saved
          ? html`
              The fitted model is saved as${" "}
              <${Reference} section="models" to=${saved} />
              .
            `
          : "The fitted model is not saved."}
      </p>
      <div class="actions">
        <${Action} class="primary" work=${validate}>See measured against predicted<//>
        ${saved
          ? html`
              <a class="button" href=${referenceLink("models", saved, "whatif")}>Try a change</a>
              <a class="button" href=${referenceLink("models", saved, "report")}>Make a report</a>
            `
          : html`
              <a class="button" href=${link("new-model", { from: `calibrations/${job.id}` })}>
                Store it as a new model
              </a>
            `}
      </div>
    <//>
    <${Warnings} warnings=${result.warnings} />
    <${Outlook} result=${result} />
    ${table(
      "Demands",
      result.demands,
      demands,
      `By ${inWords(estimator).toLowerCase()}, from ${counted(result.window_count, "window")}.`,
    )}
    <div class="pair">
      ${table("Measured load", result.loads, [
        column("Class", ({ name }) => name),
        numbers("Load", loadInWords),
      ])}
      ${table(
        "Background load",
        result.background_loads,
        [
          column("Station", (row) => row.station),
          numbers("Utilization", (row) => SHARE.format(row.utilization)),
          numbers("95% interval", (row) => interval(SHARE, row)),
        ],
        "Utilization that no measured request causes.",
      )}
    </div>
    <${LoadUsed} used=${result.load} />
    <${Disclosure} summary="How each estimator fared">
      ${table("Estimators", result.candidates, candidates)}
    <//>
  `;
}

export function Validation({ result }) {
  const hasUsers = new Set(result.points.map(({ population }) => population)).size > 2;
  const [against, setAgainst] = useState("Time");
  const written = (row, key) => metric(row.metric).quantity.format(row[key]);
  const columns = [
    column("Figure", (row) => subjectLabel(row)),
    numbers("Measured", (row) => written(row, "measured")),
    numbers("Predicted", (row) =>
      row.predicted == null ? "overloaded" : written(row, "predicted"),
    ),
    numbers("Mean error", (row) =>
      SHARE.format(row.error, null, digitsApart(SHARE, row.error, row.tolerance)),
    ),
    numbers("Tolerance", (row) => SHARE.format(row.tolerance, null, 10)),
    numbers(
      "Verdict",
      (row) => html`
        <${Tag} tone=${row.within_tolerance ? "good" : "bad"}>
          ${row.within_tolerance ? "Within" : "Too far off"}
        <//>
      `,
    ),
  ];
  return html`
    <${Warnings} warnings=${result.warnings} />
    <${TableCard}
      title="Measured against predicted"
      columns=${columns}
      rows=${result.checks}
      note="Means over all windows. Errors in both directions do not cancel." />
    ${hasUsers &&
    html`
      <div class="actions">
        <span class="note">Draw against</span>
        <${Switch}
          label="Draw against"
          options=${["Time", "Users"]}
          value=${against}
          onChange=${setAgainst} />
      </div>
    `}
    <div class="pair">
      ${[...Map.groupBy(result.points, (point) => point.metric)].map(
        ([name, points]) => html`
          <${Agreement} name=${name} points=${points} byUsers=${against === "Users"} />
        `,
      )}
    </div>
  `;
}

function Agreement({ name, points, byUsers }) {
  const placeOf = (point) => (byUsers ? point.population : Date.parse(point.start));
  const placed = points
    .filter((point) => placeOf(point) != null)
    .sort((one, other) => placeOf(one) - placeOf(other));
  const lines = [...Map.groupBy(placed, (point) => whose(point))].flatMap(
    ([owner, own], position) =>
      ["measured", "predicted"].map((key) => ({
        label: `${owner}, ${key}`,
        colour: seriesColour(position),
        style: key === "measured" ? "dots" : undefined,
        points: own.map((point) => ({ x: placeOf(point), y: point[key] })),
      })),
  );
  const x = byUsers ? { label: "Users", quantity: NUMBER } : { label: "Time", quantity: MOMENT };
  return html`
    <${LineChart} title=${metric(name).label} x=${x} y=${metric(name)} lines=${lines} />
  `;
}

// A what-if's scenarios, ranked by any one figure and filtered.

import { useDraft } from "../lib/draft.js";
import { Clock, metric, subjectKey, subjectLabel } from "../lib/metrics.js";
import { NOTHING, NUMBER, counted, digits } from "../lib/quantities.js";
import { html, useContext, useMemo } from "../lib/view.js";
import { notationOf } from "../questions/objectives.js";
import { Card, Empty, Tag } from "../ui/blocks.js";
import { Input, Select } from "../ui/inputs.js";
import { Search, hasWords } from "../ui/search.js";
import { Table, column, numbers, sortable, sortedBy } from "../ui/table.js";
import { Delta } from "./comparison.js";
import { outcomeOf } from "./verdict.js";

/** @import { ComparisonRow } from "queuecast-api" */
/** @typedef {{name: string, note?: string, solution: any, error?: {detail: string}}} Scenario */
/** @typedef {Scenario & {row?: ComparisonRow, rank?: number}} Ranked */

const ROWS_AT_FIRST = 15;
const USUAL_METRICS = ["response_time", "availability", "mttf"];

/** @param {Scenario} scenario */
const standingOf = ({ solution }) => {
  if (!solution) return { tone: "bad", label: "Not solved" };
  if (solution.stable === false) return { tone: "bad", label: "Overloaded" };
  return solution.objectives ? outcomeOf(solution) : { tone: "", label: "Solved" };
};

/**
 * That of the first objective, or else the one that a verdict would speak of.
 * @param {ComparisonRow[]} subjects
 * @param {any} baseline
 */
function usualSubject(subjects, baseline) {
  const limited = (baseline.objectives ?? []).map(subjectKey);
  const usual = USUAL_METRICS.flatMap((name) => subjects.filter((row) => row.metric === name));
  const known = new Set(subjects.map(subjectKey));
  return [...limited, ...usual.map(subjectKey), ...known].find((key) => known.has(key));
}

/**
 * Best first. One that is overloaded has no rank, however good a single figure of it looks.
 * @param {Scenario[]} scenarios
 * @param {ComparisonRow[]} rows of one subject
 * @returns {Ranked[]}
 */
function rank(scenarios, rows) {
  const byName = new Map(rows.map((row) => [row.scenario, row]));
  /** @param {Ranked} each */
  const score = (each) => (each.solution?.stable === false ? null : each.row?.value);
  const all = scenarios.map((each) => ({ ...each, row: byName.get(each.name) }));
  const sorted = /** @type {Ranked[]} */ (sortedBy(all, score, metric(rows[0]?.metric).better > 0));
  const scores = sorted.map(score);
  return sorted.map((each) =>
    score(each) == null ? each : { ...each, rank: scores.indexOf(score(each)) + 1 },
  );
}

/**
 * The scenarios that pass the filters, best first, and the card that shows and steers them.
 * @param {{scenarios: Scenario[], rows: ComparisonRow[], baseline: any}} whatIf
 */
export function useRanking({ scenarios, rows, baseline }) {
  const clock = useContext(Clock);
  const wanted = useDraft({});
  const bySubject = useMemo(() => Map.groupBy(rows, subjectKey), [rows]);
  const subjects = useMemo(() => [...bySubject.values()].map(([row]) => row), [bySubject]);
  const { by = usualSubject(subjects, baseline), search = "", standing, min, max } = wanted.value;
  const figures = bySubject.get(by) ?? [];
  const { label, quantity, better } = metric(figures[0]?.metric, clock);

  /** @param {Ranked} each */
  const passes = (each) =>
    hasWords(search, [each.name, each.note, each.solution?.bottleneck]) &&
    (!standing || standingOf(each).label === standing) &&
    (min == null || (each.row?.value ?? -Infinity) >= min) &&
    (max == null || (each.row?.value ?? Infinity) <= max);
  const ranked = rank(scenarios, figures).filter(passes);
  const standings = [...Map.groupBy(scenarios, (each) => standingOf(each).label)];
  /** @param {string} chosen */
  const rankBy = (chosen) => wanted.set({ search, standing, by: chosen });
  /** @param {string} words @param {string} key */
  const limit = (words, key) => html`
    <${Input} key=${by + key} label=${words} field=${wanted.at(key)} notation=${notationOf(quantity)} />
  `;
  const note =
    `${digits(ranked.length)} of ${counted(scenarios.length, "scenario")}, the ` +
    `${better > 0 ? "highest" : "lowest"} first. The baseline has ${quantity.format(figures[0]?.baseline)}.`;

  const card = html`
    <${Card} title="Ranking" note=${note}>
      <div class="row">
        <${Select}
          label="Rank by"
          value=${by}
          onChange=${rankBy}
          options=${subjects.map((row) => [subjectKey(row), subjectLabel(row, clock)])}
          wide />
        ${limit("At least", "min")}${limit("At most", "max")}
        <${Select}
          label="Outcome"
          none="Any outcome"
          field=${wanted.at("standing")}
          options=${standings.map(([name, own]) => [name, `${name} (${digits(own.length)})`])} />
        <${Search}
          label="Find by name, change or bottleneck"
          onChange=${(/** @type {string} */ words) => wanted.at("search").set(words)} />
      </div>
      ${
        ranked.length
          ? html`
              <${Table}
                key=${by}
                label="Ranking"
                columns=${columnsFor(label, quantity, baseline)}
                rows=${ranked}
                atFirst=${ROWS_AT_FIRST} />
            `
          : html`
              <${Empty}>No scenario passes these filters.<//>
            `
      }
    <//>
  `;
  return { ranked, card };
}

/**
 * @param {string} label
 * @param {{format: (value?: number | null) => string}} quantity
 * @param {any} baseline
 */
function columnsFor(label, quantity, baseline) {
  /** @type {(kind: Function, head: string, key: (each: Ranked) => unknown, cell?: (each: Ranked) => unknown) => object} */
  const sorting = (kind, head, key, cell) =>
    sortable(key, kind(head, cell ?? ((/** @type {Ranked} */ each) => key(each) ?? NOTHING)));
  /** @param {Ranked} each */
  const extraCost = ({ solution }) => solution && solution.fleet_cost - baseline.fleet_cost;
  return [
    sorting(
      column,
      "Scenario",
      ({ name }) => name,
      ({ name, note, error }) => html`
        <strong>${name}</strong>
        <p class="note">${error?.detail ?? (note !== name && note)}</p>
      `,
    ),
    sorting(numbers, "Rank", (each) => each.rank),
    sorting(
      numbers,
      label,
      ({ row }) => row?.value,
      ({ row }) => quantity.format(row?.value),
    ),
    numbers("Difference", (/** @type {Ranked} */ { row }) => html`<${Delta} row=${row} />`),
    sorting(
      column,
      "Outcome",
      (each) => standingOf(each).label,
      (each) => html`<${Tag} tone=${standingOf(each).tone}>${standingOf(each).label}<//>`,
    ),
    baseline.fleet_cost != null &&
      sorting(numbers, "Extra cost", extraCost, (each) => NUMBER.format(extraCost(each))),
    "bottleneck" in baseline && sorting(column, "Bottleneck", (each) => each.solution?.bottleneck),
  ];
}

// How each model stands, by the latest answers about it: the columns of the first screen.

import { getAll } from "../lib/api.js";
import { jobPath } from "../lib/jobs.js";
import { NOTHING, SHARE, shortDay } from "../lib/quantities.js";
import { link } from "../lib/router.js";
import { html } from "../lib/view.js";
import { Headline } from "../results/headline.js";
import { OutcomeTag } from "../results/verdict.js";
import { Tag } from "../ui/blocks.js";
import { column, sortable } from "../ui/table.js";

/** @import { Entry, JobSummary, Standing } from "queuecast-api" */
/** @typedef {Entry & Partial<Standing>} Row */

const WORST_FIRST = ["missed", "uncertain", "met"];
const SOON_DAYS = 90;

/**
 * @param {Entry[]} entries
 * @returns {Promise<Row[]>}
 */
export async function withStandings(entries) {
  const standings = /** @type {Standing[]} */ (await getAll("standings"));
  const byName = new Map(standings.map((standing) => [standing.model, standing]));
  return entries.map((entry) => ({ ...entry, ...byName.get(entry.name) }));
}

/**
 * When it was asked, and whether of something else than the model as it is now.
 * @param {Row} row
 * @param {JobSummary} job
 */
function origin(row, job) {
  const version = Number(job.model?.split("@")[1]);
  return html`
    <p class="note">
      Asked ${shortDay(job.created_at)}${job.workload && `, under ${job.workload}`}
    </p>
    ${
      version !== row.latest_version &&
      html`
        <${Tag} tone="warn">Of version ${version}, not ${row.latest_version}<//>
      `
    }
  `;
}

/**
 * A column whose cells lead to the result that they come from.
 * @param {string} head
 * @param {"objectives" | "headroom" | "validation"} part
 * @param {(job: JobSummary) => number | null} key
 * @param {(job: JobSummary) => unknown} show
 */
function answers(head, part, key, show) {
  /** @param {Row} row */
  function cell(row) {
    const job = row[part];
    const shown = job && show(job);
    if (!job || !shown) return NOTHING;
    const isToldAlready =
      head === "Runs out" || (part === "headroom" && job.id === row.objectives?.id);
    return html`
      <a class="answer" href=${link(jobPath(job))} title=${job.verdict}>${shown}</a>
      ${!isToldAlready && origin(row, job)}
    `;
  }
  return sortable((/** @type {Row} */ row) => row[part] && key(row[part]), column(head, cell));
}

/** @param {JobSummary} job */
const headline = (job) =>
  job.headline_metric == null
    ? "See the result"
    : html`
        <${Headline} job=${job} />
      `;

/** @param {JobSummary} job */
function runningOut({ runs_out_at: date }) {
  if (!date) return null;
  const days = (Date.parse(date) - Date.now()) / 86_400_000;
  const [tone, words] = days <= 0 ? ["bad", "Ran out"] : ["warn", "Soon"];
  return html`
    ${shortDay(date)}${" "}${
      days < SOON_DAYS &&
      html`
        <${Tag} tone=${tone}>${words}<//>
      `
    }
  `;
}

/** @param {JobSummary} job */
const drift = (job) => html`
  <${Tag} tone=${job.outcome === "met" ? "good" : "bad"}>
    ${job.outcome === "met" ? "Matches" : "Drifted"}
  <//>
  ${" "}${SHARE.format(job.headline_value)} off
`;

export const STANDING_COLUMNS = [
  answers(
    "Objectives",
    "objectives",
    ({ outcome }) => (outcome ? WORST_FIRST.indexOf(outcome) : null),
    (job) =>
      job.outcome
        ? html`
            <${OutcomeTag} outcome=${job.outcome} />
          `
        : headline(job),
  ),
  answers(
    "Headroom",
    "headroom",
    (job) => (job.headline_metric ? (job.headline_value ?? Infinity) : null),
    headline,
  ),
  answers(
    "Runs out",
    "headroom",
    ({ runs_out_at: date }) => (date ? Date.parse(date) : null),
    runningOut,
  ),
  answers("Drift", "validation", (job) => job.headline_value, drift),
];

// The one figure that stands for a result in a list.

import { metric } from "../lib/metrics.js";
import { NOTHING, RATE, SHARE, shortDay } from "../lib/quantities.js";
import { html } from "../lib/view.js";

/** @import { JobSummary } from "queuecast-api" */

/**
 * What a load factor means for today's load, as [label, value].
 * @param {number | null} factor
 * @returns {[string, string]}
 */
export function roomInWords(factor) {
  if (factor == null) return ["Can grow", "without limit"];
  if (factor === 0) return ["Met at", "no load"];
  return [factor < 1 ? "Must shrink by" : "Can grow by", SHARE.format(Math.abs(factor - 1))];
}

/** @param {JobSummary} job */
function inWords({ headline_metric: name, headline_value: value }) {
  if (name === "load_factor") return roomInWords(value);
  // It is no metric, since a model's own reward may have that name.
  if (name === "capacity") return ["Capacity", RATE.format(value)];
  const { label, quantity } = metric(name);
  const said = name === "response_time" ? "Mean response time" : label;
  return [said, value == null ? "overloaded" : quantity.format(value)];
}

/** @param {{job: JobSummary, dated?: boolean}} props */
export function Headline({ job, dated }) {
  if (job.headline_metric == null) return NOTHING;
  const [label, value] = inWords(job);
  const until = dated && job.runs_out_at && (job.headline_value ?? 0) > 1;
  return html`
    <span class="headline">
      <span class="note">${label}</span>
      ${" "}
      <strong>${value}</strong>
      ${
        until &&
        html`
          ${" "}
          <span class="note">until ${shortDay(job.runs_out_at)}</span>
        `
      }
    </span>
  `;
}

// Stored solutions side by side, the first being the baseline.

import { get } from "../lib/api.js";
import { getJob, jobPath, specOf } from "../lib/jobs.js";
import { useLoad } from "../lib/loading.js";
import { Clock, clockOf } from "../lib/metrics.js";
import { MOMENT } from "../lib/quantities.js";
import { link } from "../lib/router.js";
import { html } from "../lib/view.js";
import { Loaded, Page, Warnings } from "../ui/blocks.js";
import { ComparisonDetails, Sides, warningsOfSides } from "./comparison.js";
import { SideBySide } from "./side-by-side.js";

export function RunComparison({ route: { query } }) {
  const run = query.getAll("run");
  const loaded = useLoad(async () => {
    const comparison = await get("comparisons", { run });
    const jobs = await Promise.all(run.map((id) => getJob(`runs/${id}`)));
    return { comparison, jobs, spec: await specOf(jobs[0]) };
  }, []);

  return html`
    <${Page} title="Solutions side by side" below="The first is the baseline.">
      <${Loaded} from=${loaded}>
        ${({ comparison: { items: rows, warnings }, jobs, spec }) => {
          const isUnique = (key, job) =>
            job[key] && jobs.filter((other) => other[key] === job[key]).length === 1;
          const sides = jobs.map((job, position) => ({
            name: isUnique("name", job)
              ? job.name
              : isUnique("model", job)
                ? job.model
                : `Solution ${position + 1}`,
            scenario: isUnique("name", job) ? job.name : job.id,
            solution: job.result,
            note: html`
              <a href=${link(jobPath(job))}>${MOMENT.format(job.created_at)}</a>
            `,
          }));
          return html`
            <${Clock.Provider} value=${clockOf(spec)}>
              <${Sides} sides=${sides} />
              <${Warnings} warnings=${[...warnings, ...warningsOfSides(sides)]} />
              <${SideBySide} sides=${sides} rows=${rows} />
              <${ComparisonDetails} sides=${sides} rows=${rows} csv=${["comparisons", { run }]} />
            <//>
          `;
        }}
      <//>
    <//>
  `;
}

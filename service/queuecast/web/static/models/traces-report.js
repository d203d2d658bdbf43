// What an import of traces, or a discovery in Prometheus, found.

/** @import { DiscoveryResult, NeededFact, TraceImport } from "queuecast-api" */

import { DURATION, NOTHING, NUMBER, RATE, SHARE, digits, inWords } from "../lib/quantities.js";
import { html } from "../lib/view.js";
import { DifferenceTable } from "../registry/versions.js";
import { Card, Reference, Warnings } from "../ui/blocks.js";
import { TableCard, column, numbers } from "../ui/table.js";

/** @type {(head: string, key: string) => unknown} */
const words = (head, key) => column(head, (/** @type {any} */ row) => row[key] ?? NOTHING);
/** @type {(head: string, key: string, quantity?: any) => unknown} */
const figure = (head, key, quantity = NUMBER) =>
  numbers(head, (/** @type {any} */ row) =>
    row[key] == null ? NOTHING : quantity.format(row[key]),
  );

/** @param {{needed: NeededFact[]}} props */
export function Needed({ needed }) {
  if (!needed.length) return null;
  return html`
    <p><strong>Supply these, the most important first</strong></p>
    <ol>
      ${needed.map(({ service, detail }) => html`<li>${service && `${service}: `}${detail}</li>`)}
    </ol>
  `;
}

/** @param {{report: TraceImport}} props */
export function TraceReport({ report }) {
  const amount = (/** @type {any} */ row) => `${digits(row.count)} ${row.unit}`;
  return html`
    <${Warnings} warnings=${report.warnings} />
    ${report.saved_as && report.needed.length > 0 && html`<${Card}><${Needed} needed=${report.needed} /><//>`}
    <${Changes} title="Changes from ${report.compared_with}" changes=${report.changes} />
    <${TableCard} title="Classes" note="One for each root operation." rows=${report.classes}
      columns=${[
        words("Class", "name"),
        figure("Requests", "requests"),
        figure("Load", "arrival_rate", RATE),
        figure("Traced time", "response_time", DURATION),
        figure("Model, for one user", "model_response_time", DURATION),
      ]} />
    <${TableCard} title="Services" rows=${report.services}
      columns=${[
        words("Service", "name"),
        figure("Calls", "calls"),
        figure("Share of own time", "time_share", SHARE),
        figure("Most at once", "peak_concurrency"),
        figure("Ceiling", "suggested_threads"),
      ]} />
    <${Card} title="Assumed">
      <ul>${report.assumptions.map(({ detail }) => html`<li>${detail}</li>`)}</ul>
    <//>
    <${TableCard} title="Left out" rows=${report.dropped}
      columns=${[words("Why", "detail"), words("From", "source"), numbers("How much", amount)]} />
    <${TableCard} title="How the files were read" rows=${report.files}
      columns=${[words("File", "name"), words("Format", "format"), figure("Spans", "spans")]} />
  `;
}

/** @param {{result: DiscoveryResult}} props */
export function Discovery({ result }) {
  const { saved_as: model, workload_saved_as: workload } = result;
  return html`
    <${Warnings} warnings=${result.warnings} />
    ${model && html`<p>The model is${" "}<${Reference} section="models" to=${model} />.</p>`}
    ${workload && html`<p>Its load is${" "}<${Reference} section="workloads" to=${workload} />.</p>`}
    <${TableCard} title="Services" rows=${result.services}
      columns=${[
        column("Service", (/** @type {any} */ row) => (row.is_in_model ? row.name : NOTHING)),
        column("Found as", (/** @type {any} */ row) => row.found_as.join(", ")),
        figure("Calls", "throughput", RATE),
        figure("Cores busy", "busy_cores"),
        figure("Limit of a replica", "cores"),
        figure("Replicas", "replicas"),
      ]} />
    <${TableCard} title="Load" rows=${result.workload?.classes ?? []}
      columns=${[words("Class", "name"), figure("Load", "arrival_rate", RATE)]} />
    <${Changes} title="Changes" changes=${result.changes} />
    <${TableCard} title="The queries that it chose" rows=${result.queries}
      columns=${[
        column("For", (/** @type {any} */ row) => inWords(row.finds)),
        words("From", "source"),
        column("PromQL", (/** @type {any} */ row) => html`<code>${row.query}</code>`),
      ]} />
  `;
}

/** @param {{title: string, changes?: unknown[] | null}} props */
function Changes({ title, changes }) {
  return changes && html`<${Card} title=${title}><${DifferenceTable} changes=${changes} /><//>`;
}

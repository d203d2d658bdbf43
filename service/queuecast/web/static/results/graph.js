// The solution of a service graph.

import { figureOf } from "../lib/metrics.js";
import { html } from "../lib/view.js";
import { partsOf } from "../models/graph.js";
import { Callout, Stats } from "../ui/blocks.js";
import { TableCard, column } from "../ui/table.js";
import { Percentiles, Utilization, classHeadlines, figureColumns } from "./network.js";

/** @param {{solution: import("queuecast-api").ServiceGraphResult, children: unknown}} props */
export function GraphSolution({ solution, children }) {
  const { classes, hosts, services, operations, stable } = solution;
  const bottleneck = partsOf(solution).find(({ isBottleneck }) => isBottleneck);
  const headlines = [
    bottleneck && [
      "Bottleneck",
      `The ${bottleneck.element} of ${bottleneck.station}`,
      `${figureOf(bottleneck, "utilization")} busy`,
    ],
    ...classHeadlines(classes),
  ];
  const someFail = [...classes, ...operations].some(({ error_rate }) => error_rate);
  const ofRequests = [
    "throughput",
    "response_time",
    ...(someFail ? ["goodput", "error_rate"] : []),
  ];
  /** @type {(title: string, head: string, rows: object[], metrics: string[]) => unknown} */
  const table = (title, head, rows, metrics) => html`
    <${TableCard}
      title=${title}
      rows=${rows}
      columns=${[column(head, (/** @type {{name: string}} */ { name }) => name), ...figureColumns(rows, metrics)]} />
  `;
  return html`
    ${
      !stable &&
      html`
        <${Callout} tone="bad">
          <strong>Overloaded</strong>
          Work arrives faster than a pool or a host can do it, so its queue grows without end.
        <//>
      `
    }
    <${Stats} items=${headlines} />
    ${children}
    <${Utilization} solution=${solution} note="The used share of each host's cores and each pool's threads." />
    ${table("Classes", "Class", classes, ofRequests)}
    <${Percentiles} classes=${classes} />
    ${table("Services", "Service", services, ["utilization", "busy_threads", "waiting", "drop_probability"])}
    ${table("Hosts", "Host", hosts, ["utilization", "queue_length"])}
    ${table("Operations", "Operation", operations, ofRequests)}
  `;
}

// A service graph, to read.

import { DURATION, NOTHING, counted, digits, inWords } from "../lib/quantities.js";
import { html } from "../lib/view.js";
import { TableCard, column, numbers } from "../ui/table.js";
import { loadInWords } from "./facts.js";
import { operationsOf } from "./graph.js";

/** @import { ServiceGraph } from "queuecast-api" */
/** @import { Call, Step } from "./graph.js" */

/** @param {Call} call */
function callInWords({ to, count = 1, mode, timeout, retries }) {
  const remarks = [
    mode === "async" && "not waited for",
    timeout && `timeout ${DURATION.format(timeout)}`,
    retries && `${retries} ${retries === 1 ? "retry" : "retries"}`,
  ].filter(Boolean);
  const words = count === 1 ? to : `${digits(count)} × ${to}`;
  return remarks.length ? `${words} (${remarks.join(", ")})` : words;
}

/** @param {{calls?: Step[]}} caller */
const stepsInWords = ({ calls = [] }) =>
  calls
    .map((step) =>
      "parallel" in step
        ? `${step.parallel.map(callInWords).join(" and ")} in parallel`
        : callInWords(step),
    )
    .join(", then ") || NOTHING;

/** @param {{spec: ServiceGraph}} props */
export function GraphOverview({ spec }) {
  /** @typedef {(head: string, cell: (row: any) => unknown) => unknown} Column */
  const [words, figures] = /** @type {Column[]} */ ([column, numbers]);
  /** @param {string} head */
  const named = (head) => words(head, ({ name }) => html`<strong>${name}</strong>`);
  const cores = new Map(spec.hosts?.map((host) => [host.name, host.cores ?? 1]));
  const services = [
    named("Service"),
    words("Host", ({ host }) => (host ? `${host}, ${counted(cores.get(host), "core")}` : NOTHING)),
    figures("Threads", ({ threads }) => threads ?? "No limit"),
    figures("Queue limit", ({ queue_limit }) => queue_limit ?? NOTHING),
    words("Replicas", ({ replicas = 1, balancer = "random", local_to }) => {
      if (local_to) return `One for each of ${local_to}`;
      return replicas > 1 ? `${replicas}, ${inWords(balancer).toLowerCase()}` : "1";
    }),
  ];
  const operations = [
    named("Operation"),
    figures("CPU", ({ demand }) => DURATION.format(demand || null)),
    figures("Delay", ({ delay }) => DURATION.format(delay || null)),
    words("Calls", stepsInWords),
  ];
  const classes = [named("Class"), words("Load", loadInWords), words("Calls", stepsInWords)];
  return html`
    <${TableCard} title="Classes" rows=${spec.classes} columns=${classes} />
    <${TableCard} title="Services" rows=${spec.services} columns=${services} />
    <${TableCard} title="Operations" rows=${operationsOf(spec)} columns=${operations} />
  `;
}

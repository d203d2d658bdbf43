// A service graph in tables: its classes, hosts, services, operations and calls.

import { DECIMAL, TIME, WHOLE } from "../../lib/notations.js";
import { NOTHING } from "../../lib/quantities.js";
import { html } from "../../lib/view.js";
import { Card } from "../../ui/blocks.js";
import { AddButton, RemoveButton } from "../../ui/form.js";
import { Input, Select } from "../../ui/inputs.js";
import { Table, column, controls, numbers } from "../../ui/table.js";
import { freshName, names } from "../facts.js";
import { callsIn, operationsOf, serviceOf } from "../graph.js";
import { Classes } from "./network.js";
import { NameInput, replaceName } from "./renaming.js";

/** @import { Call, Step } from "../graph.js" */
/** @typedef {ReturnType<typeof import("../../lib/draft.js").useDraft>} Field */
/** @typedef {{field: Field, name: string}} Row */

export const BALANCERS = [
  ["random", "Random"],
  ["round_robin", "Round robin"],
  ["least_requests", "Least requests"],
];
export const MODES = [
  ["sync", "Yes"],
  ["async", "No"],
];

/** @type {(head: string, key: string, notation: unknown, placeholder: string) => unknown} */
const typed = (head, key, notation, placeholder) =>
  numbers(
    head,
    (/** @type {Row} */ { field, name }) => html`
      <${Input} bare label="${head} of ${name}" field=${field.at(key)} notation=${notation} placeholder=${placeholder} />
    `,
  );

/** @type {(head: string, key: string, options: any[], none?: string) => unknown} */
const chosen = (head, key, options, none) =>
  column(
    head,
    (/** @type {Row} */ { field, name }) => html`
      <${Select}
        bare
        label="${head} of ${name}"
        field=${field.at(key)}
        value=${field.value[key] ?? (none ? undefined : options[0]?.[0])}
        options=${options}
        none=${none} />
    `,
  );

/** @type {(head: string, taken: (row: any) => string[], rename: (old: string, name: string, row: any) => void) => unknown} */
const nameColumn = (head, taken, rename) =>
  column(
    head,
    (/** @type {Row} */ row, /** @type {number} */ position) => html`
      <${NameInput}
        label="${head} ${position + 1}"
        field=${row.field.at("name")}
        taken=${taken(row)}
        onRename=${(/** @type {string} */ old, /** @type {string} */ name) => rename(old, name, row)} />
    `,
  );

/** @param {(row: any) => void} remove */
const removing = (remove = (row) => row.field.remove()) =>
  controls(
    "Remove",
    (/** @type {Row} */ row) =>
      html`<${RemoveButton} what=${row.name} onClick=${() => remove(row)} />`,
  );

/** @type {(list: Field) => Row[]} */
const rowsOf = (list) =>
  list.items.map((/** @type {Field} */ field) => ({ field, name: field.value.name }));

/** @param {Field} spec */
const operationRows = (spec) =>
  rowsOf(spec.at("services")).flatMap((service) =>
    rowsOf(service.field.at("operations")).map(({ field, name }) => ({
      field,
      name: `${service.name}/${name}`,
      service,
    })),
  );

/** @param {Field} spec */
const callersIn = (spec) => [...rowsOf(spec.at("classes")), ...operationRows(spec)];

/** @param {Field} spec */
const callRows = (spec) =>
  callersIn(spec).flatMap((caller) =>
    /** @type {Field[]} */ (caller.field.at("calls").items)
      .flatMap((step) => (step.value.parallel ? step.at("parallel").items : [step]))
      .map((field, position) => ({
        field,
        name: `call ${position + 1} of ${caller.name}`,
        caller,
        position,
      })),
  );

/** @type {(spec: Field, renamed: (operation: string) => string) => void} */
function redirectCalls(spec, renamed) {
  for (const { field } of callRows(spec))
    if (field.value.to) field.at("to").set(renamed(field.value.to));
}

/** @param {{title: string, note: string, columns: unknown[], rows: Row[], children: unknown}} props */
const List = ({ title, note, columns, rows, children }) => html`
  <${Card} title=${title} note=${note}>
    ${rows.length > 0 && html`<${Table} label=${title} columns=${columns} rows=${rows} atFirst=${Infinity} />`}
    ${children}
  <//>
`;

// What a removed row leaves dangling is not dropped with it: the service names it on saving.
/** @param {{field: Field}} props */
export const GraphEditor = ({ field: spec }) => html`
  <${Classes} spec=${spec} />
  <${Hosts} spec=${spec} />
  <${Services} spec=${spec} />
  <${Operations} spec=${spec} />
  <${Calls} spec=${spec} />
`;

/** @param {{spec: Field}} props */
function Hosts({ spec }) {
  const hosts = spec.at("hosts");
  /** @type {(old: string, name: string) => void} */
  function rename(old, name) {
    for (const service of spec.at("services").items) replaceName(service.at("host"), old, name);
  }
  const columns = [
    nameColumn("Host", () => names(hosts.value), rename),
    typed("Cores", "cores", DECIMAL, "1"),
    chosen("Discipline", "discipline", [
      ["ps", "Shared"],
      ["fcfs", "First come"],
    ]),
    removing(),
  ];
  const add = () => hosts.push({ name: freshName("host", names(hosts.value)) });
  return html`
    <${List} title="Hosts" note="Machines or containers. Cores may be a fraction." columns=${columns} rows=${rowsOf(hosts)}>
      <${AddButton} onClick=${add}>Add a host<//>
    <//>
  `;
}

/** @param {{spec: Field}} props */
function Services({ spec }) {
  const services = spec.at("services");
  /** @type {(old: string, name: string) => void} */
  function rename(old, name) {
    for (const service of services.items) replaceName(service.at("local_to"), old, name);
    redirectCalls(spec, (to) => (serviceOf(to) === old ? name + to.slice(old.length) : to));
  }
  const columns = [
    nameColumn("Service", () => names(services.value), rename),
    chosen("Host", "host", names(spec.value.hosts), NOTHING),
    typed("Threads", "threads", WHOLE, "No limit"),
    typed("Queue limit", "queue_limit", WHOLE, "No limit"),
    typed("Replicas", "replicas", WHOLE, "1"),
    services.value.some((/** @type {{replicas: number}} */ { replicas }) => replicas > 1) &&
      chosen("Balancer", "balancer", BALANCERS),
    chosen("Local to", "local_to", names(services.value), NOTHING),
    removing(),
  ];
  const add = () =>
    services.push({
      name: freshName("service", names(services.value)),
      operations: [{ name: "call" }],
    });
  return html`
    <${List}
      title="Services"
      note="A connection pool is a service with threads and no host. Each replica of the service that it is local to has its own."
      columns=${columns}
      rows=${rowsOf(services)}>
      <${AddButton} onClick=${add}>Add a service<//>
    <//>
  `;
}

/** @param {{label: string, rows: Row[], add: (row: Row) => void}} props */
const AddTo = ({ label, rows, add }) => html`
  <div class="row">
    <${Select}
      label=${label}
      options=${rows.map(({ name }, position) => [position, name])}
      value=${null}
      onChange=${(/** @type {number} */ position) => rows[position] && add(rows[position])} />
  </div>
`;

/** @param {{spec: Field}} props */
function Operations({ spec }) {
  /** @typedef {{service: Row}} Owned */
  /** @param {Row} service */
  const taken = (service) => names(service.field.value.operations);
  /** @type {(old: string, name: string, row: Owned) => void} */
  const rename = (old, name, { service }) =>
    redirectCalls(spec, (to) => (to === `${service.name}/${old}` ? `${service.name}/${name}` : to));
  const columns = [
    column("Service", (/** @type {Owned} */ { service }) => service.name),
    nameColumn("Operation", ({ service }) => taken(service), rename),
    typed("CPU", "demand", TIME, "0 s"),
    typed("Delay", "delay", TIME, "0 s"),
    removing(),
  ];
  /** @param {Row} service */
  const add = (service) =>
    service.field.at("operations").push({ name: freshName("call", taken(service)) });
  return html`
    <${List}
      title="Operations"
      note="One call's own time: on its host's cores, and waiting for anything that has no queue."
      columns=${columns}
      rows=${operationRows(spec)}>
      <${AddTo} label="Add an operation to" rows=${rowsOf(spec.at("services"))} add=${add} />
    <//>
  `;
}

const TIMINGS = [
  ["alone", "In turn"],
  ["first", "In parallel"],
  ["joined", "With the one above"],
];

/** @type {(steps?: Step[]) => string[]} */
const timingsOf = (steps = []) =>
  steps.flatMap((step) =>
    "parallel" in step ? step.parallel.map((_, each) => (each ? "joined" : "first")) : ["alone"],
  );

/** @type {(calls: Call[], timings: string[]) => Step[]} */
function stepsOf(calls, timings) {
  /** @type {Step[]} */
  const steps = [];
  calls.forEach((call, position) => {
    const above = timings[position] === "joined" ? steps.splice(-1) : [];
    steps.push(timings[position] === "alone" ? call : { parallel: [...callsIn(above), call] });
  });
  return steps;
}

/** @param {{spec: Field}} props */
function Calls({ spec }) {
  /** @typedef {Row & {caller: Row, position: number}} CallRow */
  const operations = names(operationsOf(spec.value));
  /** @type {(row: CallRow, timing: string) => void} */
  function retime({ caller, position }, timing) {
    const steps = caller.field.at("calls");
    steps.set(stepsOf(callsIn(steps.value), timingsOf(steps.value).with(position, timing)));
  }
  /** @param {CallRow} row */
  function remove({ field, caller }) {
    field.remove();
    const steps = caller.field.at("calls");
    steps.set(steps.value.filter((/** @type {Step} */ step) => callsIn([step]).length));
  }
  const columns = [
    column("From", (/** @type {CallRow} */ { caller }) => caller.name),
    chosen("Target", "to", operations, "Choose…"),
    typed("Count", "count", DECIMAL, "1"),
    column(
      "Timing",
      (/** @type {CallRow} */ row) => html`
        <${Select}
          bare
          label="Timing of ${row.name}"
          options=${TIMINGS.slice(0, row.position ? 3 : 2)}
          value=${timingsOf(row.caller.field.value.calls)[row.position]}
          onChange=${(/** @type {string} */ timing) => retime(row, timing)} />
      `,
    ),
    chosen("Waited for", "mode", MODES),
    typed("Timeout", "timeout", TIME, "None"),
    typed("Retries", "retries", WHOLE, "0"),
    removing(remove),
  ];
  /** @param {Row} caller */
  const add = (caller) => caller.field.at("calls").push({});
  return html`
    <${List} title="Calls" note="In their order. The caller keeps its thread meanwhile." columns=${columns} rows=${callRows(spec)}>
      <${AddTo} label="Add a call from" rows=${callersIn(spec)} add=${add} />
    <//>
  `;
}

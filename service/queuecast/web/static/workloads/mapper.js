// A table's columns with their first cells, and inputs that say what each one holds.

import { metric } from "../lib/metrics.js";
import { WHOLE } from "../lib/notations.js";
import { html } from "../lib/view.js";
import { Input, Select } from "../ui/inputs.js";
import { Table, column } from "../ui/table.js";

/** @import { ColumnMapping, ColumnPreview, FileOptions, FilePreview } from "queuecast-api" */
/** @typedef {ReturnType<typeof import("../lib/draft.js").useDraft>} Field */

const TIMES = {
  s: "Seconds",
  ms: "Milliseconds",
  us: "Microseconds",
  ns: "Nanoseconds",
  min: "Minutes",
};
const OF_SERVERS = {
  busy_servers: "Busy servers",
  core_percent: "Percent of one core",
  millicores: "Millicores",
  counter: "Running total",
};
/** @type {Record<string, Record<string, string>>} */
export const UNITS = {
  throughput: {
    per_second: "Per second",
    per_minute: "Per minute",
    per_hour: "Per hour",
    count: "Count in each row",
    counter: "Running total",
  },
  response_time: TIMES,
  utilization: {
    percent: "Percent busy",
    fraction: "Fraction busy, 0 to 1",
    idle_percent: "Percent idle",
    idle_fraction: "Fraction idle, 0 to 1",
    ...OF_SERVERS,
  },
  population: { users: "Users" },
  think_time: TIMES,
  ...Object.fromEntries([50, 90, 95, 99, 999].map((rank) => [`response_time_p${rank}`, TIMES])),
};
/** The options that give a column a role. @type {Record<string, string>} */
export const ROLES = {
  time_column: "The time",
  class_column: "Names of classes",
  station_column: "Names of stations",
  success_column: "Success or status",
  series_column: "Names of series",
  value_column: "Values of series",
};
/** @type {Record<string, string>} */
const GLOSSES = {
  throughput: "Throughput: requests done",
  utilization: "Utilization: how busy",
};
const MEANINGS = [
  ...Object.keys(UNITS).map((name) => [name, GLOSSES[name] ?? metric(name).label]),
  ...Object.entries(ROLES),
];

/**
 * The table's columns, and after them any series of a long table or a monitor's reply.
 * @param {FilePreview} preview
 * @returns {ColumnPreview[]}
 */
export function mappable({ columns, mapping }) {
  const series = /** @type {ColumnMapping[]} */ (mapping.columns ?? [])
    .filter((entry) => !columns.some(({ name }) => name === entry.column))
    .map((entry) => ({ name: entry.column, cells: [], role: null }));
  return [...columns, ...series];
}

/**
 * `field` holds the file's options. Until they map a column, it shows how the file is read unasked.
 * @param {{field: Field, preview: FilePreview}} props
 */
export function Mapper({ field, preview }) {
  const options = /** @type {FileOptions & Record<string, unknown>} */ (field.value);
  const unasked = preview.code || options.metric ? [] : preview.mapping.columns;
  const entries = /** @type {ColumnMapping[]} */ (options.columns ?? unasked ?? []);
  /** @param {string} name */
  const entryOf = (name) => entries.find((entry) => entry.column === name);
  /** @param {string} name */
  const roleOf = (name) => Object.keys(ROLES).find((role) => options[role] === name);

  /** @param {string} name @param {string} [meaning] */
  function assign(name, meaning) {
    const kept = Object.entries(options).filter(([key]) => key !== roleOf(name));
    const columns = entries.filter((entry) => entry.column !== name);
    const isRole = meaning != null && meaning in ROLES;
    if (meaning && !isRole) columns.push(newEntry(name, meaning, columns));
    field.set({
      ...Object.fromEntries(kept),
      ...(isRole && { [meaning]: name }),
      ...((options.columns || columns.length || entries.length) && { columns }),
    });
  }

  /** @param {string} name @param {keyof ColumnMapping} key */
  function part(name, key) {
    const position = entries.findIndex((entry) => entry.column === name);
    const place = field.at("columns", position, key);
    if (options.columns) return place;
    // The first edit writes down the whole mapping, since columns that it left out would be dropped.
    const set = (/** @type {unknown} */ value) => {
      field.at("columns").set(entries);
      place.set(value);
    };
    return { value: entries[position][key], set };
  }

  /**
   * @param {string} head
   * @param {(name: string, entry: ColumnMapping, label: string) => unknown} input
   */
  const details = (head, input) =>
    column(head, (/** @type {ColumnPreview} */ { name }) => {
      const entry = entryOf(name);
      return entry && input(name, entry, `${head} of ${name}`);
    });

  const columns = [
    column(
      "Column",
      (/** @type {ColumnPreview} */ { name, cells }) => html`
        <strong>${name}</strong>
        <p class="cells note">${cells.map((cell) => html`<span>${cell || "(empty)"}</span>${" "}`)}</p>
      `,
    ),
    column("Holds", (/** @type {ColumnPreview} */ { name, role }) => {
      const isDetected = role && !options[`${role}_column`];
      const unmapped = options.metric && !options.columns ? "As for the whole file" : "Not read";
      return html`
        <${Select}
          bare
          label="${name} holds"
          value=${entryOf(name)?.metric ?? roleOf(name)}
          onChange=${(/** @type {string} */ meaning) => assign(name, meaning)}
          options=${MEANINGS}
          none=${isDetected ? `${ROLES[`${role}_column`] ?? `The ${role}`} (detected)` : unmapped} />
      `;
    }),
    details(
      "Unit",
      (name, entry, label) => html`
        <${Select}
          bare
          required
          label=${label}
          field=${part(name, "unit")}
          options=${Object.entries(UNITS[entry.metric ?? ""] ?? {})} />
      `,
    ),
    details(
      "Class or station",
      (name, entry, label) => html`
        <${Input}
          bare
          label=${label}
          field=${part(name, entry.metric === "utilization" ? "station" : "class")}
          placeholder="As the file says" />
      `,
    ),
    entries.some(countsServers) &&
      details(
        "Servers",
        (name, entry, label) =>
          countsServers(entry) &&
          html`
            <${Input} bare required label=${label} field=${part(name, "servers")} notation=${WHOLE} />
          `,
      ),
  ];
  return html`
    <${Table} label="Columns of ${preview.name}" columns=${columns} rows=${mappable(preview)} />
  `;
}

/** @param {ColumnMapping} entry */
const countsServers = (entry) => entry.metric === "utilization" && (entry.unit ?? "") in OF_SERVERS;

/**
 * A response time is most likely of the class whose throughput was mapped, and the other way round.
 * @param {string} name
 * @param {string} meaning
 * @param {ColumnMapping[]} others
 */
function newEntry(name, meaning, others) {
  const lacking = others.find(
    (one) =>
      one.class && !others.some((each) => each.class === one.class && each.metric === meaning),
  );
  return /** @type {ColumnMapping} */ ({
    column: name,
    metric: meaning,
    ...(meaning === "population" && { unit: "users" }),
    ...(!["utilization", "population"].includes(meaning) && lacking && { class: lacking.class }),
  });
}

// How one uploaded file is read: what the service made of it, its columns, and its other options.

import { metric } from "../lib/metrics.js";
import { DECIMAL, TEXT, TIME, WHOLE, listOf } from "../lib/notations.js";
import { counted } from "../lib/quantities.js";
import { html } from "../lib/view.js";
import { Callout, Tag } from "../ui/blocks.js";
import { Disclosure } from "../ui/disclosure.js";
import { Check, Input, Select } from "../ui/inputs.js";
import { Mapper, ROLES, UNITS, mappable } from "./mapper.js";

/** @import { FilePreview } from "queuecast-api" */
/** @typedef {ReturnType<typeof import("../lib/draft.js").useDraft>} Field */

const FORMATS = [
  "apache",
  "aws_elb",
  "cloudwatch",
  "docker_stats",
  "envoy",
  "gatling",
  "grafana",
  "haproxy",
  "iis",
  "influxdb",
  "iostat",
  "jmeter",
  "jmeter_summary",
  "jmeter_xml",
  "json_lines",
  "k6",
  "k6_json",
  "k6_summary",
  "kubectl_top",
  "locust",
  "locust_stats",
  "nginx",
  "perfmon",
  "pidstat",
  "prometheus",
  "requests",
  "sadf",
  "sar",
  "steps",
  "sysstat_json",
  "table",
  "vmstat",
  "wrk",
];
const DATE_ORDERS = [
  ["dmy", "Day first"],
  ["mdy", "Month first"],
  ["ymd", "Year first"],
];
/** The input of each option that a refusal may name. @type {Record<string, string>} */
const LABELS = {
  format: "Format",
  metric: "Metric",
  unit: "Unit",
  servers: "Servers",
  class: "Class",
  station: "Station",
  date_order: "Dates",
  decimal: "Decimal mark",
  population: "Users of the test",
  max_routes: "Most routes",
  log_format: "Log format",
  sheet: "Sheet",
  encoding: "Encoding",
  interval: "A row covers",
  time_format: "Time format",
  time_unit: "Times count",
  time_shift: "Seconds to add to times",
  only: "Keep only",
  keep_failed: "Count failed requests too",
  time_zone: "Time zone",
  warm_up: "Skip a warm-up of",
  window: "Window",
  ...ROLES,
};

/**
 * The service's advice names options as the API does. Here they go by the labels of their inputs.
 * @param {string} detail
 */
export const inPageWords = (detail) =>
  detail
    .replace("Set metric and unit, or map each one in columns.", "Choose what each column holds.")
    .replace("Choose one with where.", "Fill in a guess, and choose one.")
    .replace("to dmy or mdy", "to day first or month first")
    .replace(/\bmap (it|each one) in columns/, "choose what it holds")
    .replace(/'[^']*'|(?<=\b[Ss]et )\w+|\b[a-z]+_[a-z]+\b(?![.\w]\w)/g, (word) =>
      Object.hasOwn(LABELS, word) ? `“${LABELS[word]}”` : word,
    );

/** @param {{field: Field, name: string, preview?: FilePreview, hasFailed: boolean}} props */
export function FileOptions({ field, name, preview, hasFailed }) {
  const guess = preview?.code && Object.keys(preview.mapping).length > 0 && preview.mapping;
  const isUntouched = Object.keys(field.value).length === 0;
  const isAboutColumns = ["mapping_needed", "unit_needed"].includes(preview?.code ?? "");
  const wantsOptions = hasFailed || Boolean(preview?.code && !isAboutColumns);
  return html`
    <div class="stack" role="group" aria-label=${name}>
      <p>
        <strong>${name}</strong>
        ${" "}${
          preview?.format &&
          html`
            <${Tag} tone="good">Read as ${preview.format}, ${counted(preview.rows, "row")}<//>
          `
        }
      </p>
      ${
        preview?.detail &&
        isUntouched &&
        html`
          <${Callout} tone="warn">
            <p>${inPageWords(preview.detail)}</p>
            ${
              guess &&
              html`
                <button type="button" onClick=${() => field.set(guess)}>Fill in a guess</button>
              `
            }
          <//>
        `
      }
      ${
        field.value === guess &&
        html`
          <${Callout} tone="warn">
            <p role="status">This is a guess from names and sizes. Check each choice before you import.</p>
          <//>
        `
      }
      ${Object.keys(field.value.where ?? {}).map(
        (column) => html`
          <${Input} label=${`Only rows whose ${column} is`} field=${field.at("where").at(column)} required />
        `,
      )}
      ${
        preview &&
        mappable(preview).length > 0 &&
        html`
          <${Mapper} field=${field} preview=${preview} />
        `
      }
      <${Disclosure} key=${wantsOptions} summary="More options" open=${wantsOptions}>
        <${MoreOptions} field=${field} />
      <//>
    </div>
  `;
}

/** @param {{field: Field}} props */
function MoreOptions({ field }) {
  const { metric: chosen, unit } = field.value;
  const units = UNITS[chosen] ?? Object.assign({}, ...Object.values(UNITS));
  /** @param {string} key @param {unknown[]} options */
  const select = (key, options) => html`
    <${Select} label=${LABELS[key]} field=${field.at(key)} options=${options} none="As the file says" />
  `;
  /** @param {string} key @param {object} [more] */
  const input = (key, more) => html`
    <${Input} label=${LABELS[key]} field=${field.at(key)} ...${more} />
  `;
  return html`
    <div class="row">
      ${select("format", FORMATS)}
      ${select("date_order", DATE_ORDERS)}
      ${select("decimal", ["point", "comma"])}
      ${select(
        "metric",
        Object.keys(UNITS).map((each) => [each, metric(each).label]),
      )}
      ${select("unit", Object.entries(units))}
      ${input("servers", { notation: WHOLE, required: unit === "busy_servers" })}
      ${input("class")}
      ${input("station")}
      ${input("population", { notation: WHOLE })}
      ${input("interval", { notation: TIME })}
      ${input("time_format", { placeholder: "Like %Y%m%d-%H%M" })}
      ${select("time_unit", ["s", "ms", "us", "ns", ["spreadsheet_days", "Spreadsheet days"]])}
      ${input("time_shift", { notation: DECIMAL })}
      ${input("sheet")}
      ${input("encoding", { placeholder: "Like windows-1252" })}
      ${input("max_routes", { notation: WHOLE })}
      ${input("only", { notation: listOf(TEXT), placeholder: "Names, with commas", wide: true })}
      ${input("log_format", { placeholder: "As in nginx's or Apache's settings", wide: true })}
    </div>
    <${Check} label=${LABELS.keep_failed} field=${field.at("keep_failed")} />
  `;
}

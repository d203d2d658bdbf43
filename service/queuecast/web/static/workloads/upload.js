// From files of measurements to a workload's next version.

import { upload } from "../lib/api.js";
import { useDraft } from "../lib/draft.js";
import { metric } from "../lib/metrics.js";
import { NAME, TIME, WHOLE } from "../lib/notations.js";
import { link, referenceLink } from "../lib/router.js";
import { html, useEffect, useState } from "../lib/view.js";
import { Callout, Card, Page, Reference } from "../ui/blocks.js";
import { Disclosure } from "../ui/disclosure.js";
import { Form } from "../ui/form.js";
import { Check, FileInput, Input, Select } from "../ui/inputs.js";
import { OrJson } from "../ui/or-json.js";
import { MeasuredSummary } from "./report.js";

const FORMATS = [
  "table",
  "requests",
  "jmeter",
  "locust",
  "k6",
  "sadf",
  "sar",
  "iostat",
  "grafana",
  "prometheus",
];
const UNITS = {
  throughput: ["per_second", "per_minute", "per_hour", "count", "counter"],
  response_time: ["s", "ms", "us", "ns", "min"],
  utilization: ["fraction", "percent", "idle_fraction", "idle_percent", "busy_servers"],
};
const DATE_ORDERS = [
  ["dmy", "Day first"],
  ["mdy", "Month first"],
  ["ymd", "Year first"],
];
const HOW_TO_READ = html`
  <h2>How to read each file</h2>
  <p class="note">
    Most files need none of this. If one does, the error says what. JSON has every option.
  </p>
`;

const bringIntoView = (element) => element?.scrollIntoView({ block: "center" });

export function Upload({ route: { query } }) {
  const workload = query.get("workload") ?? undefined;
  const draft = useDraft({ workload, options: workload ? { append: true } : {} });
  const options = draft.at("options");
  const [files, setFiles] = useState([]);
  const [outcome, setOutcome] = useState(null);

  function choose(chosen) {
    setFiles(chosen);
    options.at("files").set(chosen.map(() => ({})));
  }
  async function send(button) {
    setOutcome(null);
    const form = new FormData();
    for (const file of files) form.append("files", file);
    form.append("options", JSON.stringify({ ...options.value, dry_run: button === "preview" }));
    setOutcome({
      report: await upload(`workloads/${NAME.read(draft.value.workload)}/imports`, form),
      of: draft.value,
    });
  }

  if (outcome?.report.saved_as)
    return html`
      <${Imported} report=${outcome.report} />
    `;
  return html`
    <${Page}
      title="Upload measurements"
      below="Several files are joined on time: say a load test's log and its CPU readings.">
      <${Form}
        submit="Import"
        onSubmit=${send}
        actions=${html`
          <button value="preview">Preview, and store nothing</button>
        `}>
        <${Card}>
          <${FileInput}
            label="Files"
            multiple
            required
            onChange=${choose}
            hint="JMeter, Locust, k6, sar, sadf, iostat, Grafana, Prometheus, CSV or xlsx" />
          <div class="row">
            <${Input}
              label="Workload name"
              field=${draft.at("workload")}
              notation=${NAME}
              required
              wide />
            <${Input}
              label="Window"
              field=${options.at("window")}
              notation=${TIME}
              placeholder="Automatic" />
            <${Input}
              label="Skip a warm-up of"
              field=${options.at("warm_up")}
              notation=${TIME}
              placeholder="0 s" />
            <${Input}
              label="Time zone"
              field=${options.at("time_zone")}
              placeholder="Like Europe/Paris"
              hint="Of times that state none" />
          </div>
          <${Check}
            label="Keep the windows that the workload has, and add these"
            field=${options.at("append")} />
        <//>
        ${files.length > 0 &&
        html`
          <${Card}>
            <${OrJson} label="Options" field=${options} heading=${HOW_TO_READ}>
              ${() =>
                options.at("files").items.map(
                  (field, position) => html`
                    <${FileOptions}
                      field=${field}
                      name=${field.value.file ?? files[position]?.name} />
                  `,
                )}
            <//>
          <//>
        `}
      <//>
      ${outcome?.of === draft.value &&
      html`
        <${Callout} tone="accent">
          <p role="status" ref=${bringIntoView}>
            This is how the files were understood. Nothing is stored yet.
          </p>
        <//>
        <${MeasuredSummary} report=${outcome.report} />
      `}
    <//>
  `;
}

function FileOptions({ field, name }) {
  const { metric: chosen, unit } = field.value;
  const units = UNITS[chosen] ?? Object.values(UNITS).flat();
  const select = (label, key, options) => html`
    <${Select} label=${label} field=${field.at(key)} options=${options} none="As the file says" />
  `;
  return html`
    <${Disclosure} summary=${name}>
      <div class="row line" role="group" aria-label=${name}>
        ${select("Format", "format", FORMATS)}
        ${select(
          "Metric",
          "metric",
          Object.keys(UNITS).map((each) => [each, metric(each).label]),
        )}
        ${select("Unit", "unit", units)}
        ${unit === "busy_servers" &&
        html`
          <${Input} label="Servers" field=${field.at("servers")} notation=${WHOLE} required />
        `}
        <${Input} label="Class" field=${field.at("class")} />
        <${Input} label="Station" field=${field.at("station")} />
        ${select("Dates", "date_order", DATE_ORDERS)}
        ${select("Decimal mark", "decimal", ["point", "comma"])}
      </div>
    <//>
  `;
}

function Imported({ report }) {
  useEffect(() => void scrollTo(0, 0), []);
  const servers = Object.fromEntries(
    report.stations.map((station) => [`servers.${station.name}`, station.servers]),
  );
  const actions = html`
    <a class="button" href=${link(`workloads/${report.saved_as.split("@")[0]}`)}>
      See the measurements
    </a>
    <a
      class="button primary"
      href=${referenceLink("workloads", report.saved_as, "calibrate", servers)}>
      Fit a model
    </a>
  `;
  return html`
    <${Page}
      title="Measurements imported"
      actions=${actions}
      below=${html`
        <span role="status">
          Stored as${" "}
          <${Reference} section="workloads" to=${report.saved_as} />
        </span>
      `}>
      <${MeasuredSummary} report=${report} />
    <//>
  `;
}

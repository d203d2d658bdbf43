// From files of traces to a stored service graph, on one screen.

/** @import { TraceImport } from "queuecast-api" */

import { formOf, post, upload } from "../lib/api.js";
import { useDraft } from "../lib/draft.js";
import { DECIMAL, NAME, PERCENT, TIME, WHOLE } from "../lib/notations.js";
import { go, link, referenceLink } from "../lib/router.js";
import { html, useEffect, useState } from "../lib/view.js";
import { Action, Callout, Card, Page, Reference } from "../ui/blocks.js";
import { Form } from "../ui/form.js";
import { FileInput, Input } from "../ui/inputs.js";
import { OrJson } from "../ui/or-json.js";
import { Table, column, numbers } from "../ui/table.js";
import { Needed, TraceReport } from "./traces-report.js";

/** Files that were chosen on another screen, for the next visit to this one. @type {File[]} */
let handedOver = [];

/** The keys of each format's JSON, and an attribute that OTLP's protobuf spells out. */
const SIGNS = /"(resource_?Spans|batches)"\s*:\s*\[|"(span|trace)_?ID"\s*:\s*"|\fservice\.name/i;

/** Whether files that were offered as a model hold traces instead. @param {File[]} files */
export async function holdsTraces(files) {
  const starts = await Promise.all(files.map((file) => file.slice(0, 65_536).text()));
  return starts.some((start) => SIGNS.test(start)) || files.some(({ name }) => /\.gz$/i.test(name));
}

/** @param {File[]} files */
export function importTraces(files) {
  handedOver = files;
  go("#/traces");
}

/** @param {{route: {query: URLSearchParams}}} props */
export function FromTraces({ route: { query } }) {
  const options = useDraft({ into: query.get("model") ?? undefined });
  const [files, setFiles] = useState(handedOver);
  const [report, setReport] = useState(/** @type {TraceImport | null} */ (null));
  const [readAs, setReadAs] = useState("");
  useEffect(() => {
    handedOver = [];
  }, []);

  /** @param {string} [button] */
  async function send(button) {
    const into = NAME.read(options.value.into);
    const asked = { workload_into: `${into.slice(0, 93)}-traced`, ...options.value, into };
    const form = formOf(files, { ...asked, dry_run: button !== "store" });
    setReport(await upload("imports/traces", form));
    setReadAs(options.value.into);
  }
  /** @param {File[]} chosen */
  function choose(chosen) {
    setFiles(chosen);
    setReport(null);
  }

  if (report?.saved_as) {
    const unsaved = { ...report, saved_as: null, changes: null, compared_with: report.saved_as };
    return html`<${Stored} report=${report} onBack=${() => setReport(unsaved)} />`;
  }
  const hint =
    files.map(({ name }) => name).join(", ") || "OTLP, Tempo, Jaeger or Zipkin, plain or gzipped";
  // Nothing is stored under a name until the user has seen what it would replace.
  const store = report?.compared_with ? "Store as the next version" : "Store the model";
  const actions =
    report && readAs === options.value.into && html`<button value="store">${store}</button>`;
  return html`
    <${Page} title="A model from traces" below="Traces of a light load predict best. You see the model before it is stored.">
      <${Form} submit=${report ? "Read again" : "Read the traces"} onSubmit=${send} actions=${actions}>
        <${Card}>
          <${FileInput} label="Files" multiple required=${!files.length} onChange=${choose} hint=${hint} />
          <div class="row">
            <${Input} label="Model name" field=${options.at("into")} notation=${NAME} required wide
              hint="A model that exists keeps its pools, hosts and demands" />
            <${Input} label="Share traced" field=${options.at("sampling_rate")} notation=${PERCENT}
              placeholder="As the traces say" />
          </div>
        <//>
        ${report && html`<${Facts} report=${report} options=${options} />`}
      <//>
      ${
        report &&
        html`
          <${Callout} tone="accent"><p role="status">This is how the traces were understood.</p><//>
          <${TraceReport} report=${report} />
        `
      }
    <//>
  `;
}

/** @param {{report: TraceImport, options: any}} props */
function Facts({ report, options }) {
  const services = new Map(report.spec.services.map((service) => [service.name, service]));
  const hosts = new Map((report.spec.hosts ?? []).map((host) => [host.name, host]));
  /** @type {(head: string, key: string, notation: unknown, now: (name: string) => unknown) => unknown} */
  const fact = (head, key, notation, now) =>
    numbers(
      head,
      (/** @type {{name: string}} */ { name }) => html`
        <${Input} bare label="${head} of ${name}" field=${options.at("services", name, key)}
          notation=${notation} placeholder=${now(name)} />
      `,
    );
  const columns = [
    column("Service", (/** @type {{name: string}} */ { name }) => name),
    fact("Threads", "threads", WHOLE, (name) => services.get(name)?.threads ?? "No limit"),
    fact("Replicas", "replicas", WHOLE, (name) => services.get(name)?.replicas ?? 1),
    fact("Host", "host", undefined, (name) => services.get(name)?.host),
    fact(
      "Cores",
      "cores",
      DECIMAL,
      (name) => hosts.get(services.get(name)?.host ?? "")?.cores ?? 1,
    ),
    fact("Cores busy while traced", "busy_cores", DECIMAL, () => "Like 0.25"),
  ];
  const heading = html`
    <h2>What traces cannot say</h2>
    <p class="note">Services that name one host share its cores. JSON has every option.</p>
  `;
  return html`
    <${Card}>
      <${OrJson} label="Options" field=${options} heading=${heading}>
        ${() => html`<${Table} label="Facts" columns=${columns} rows=${report.services} />`}
      <//>
      <${Needed} needed=${report.needed} />
    <//>
  `;
}

/** @param {{report: TraceImport, onBack: () => void}} props */
function Stored({ report, onBack }) {
  useEffect(() => void scrollTo(0, 0), []);
  const { saved_as: model, workload_saved_as: workload } = report;
  const actions = html`
    <button type="button" onClick=${onBack}>Supply more facts</button>
    <a class="button primary" href=${referenceLink("models", model)}>Open the model</a>
  `;
  const below = html`
    <span role="status">
      Stored as${" "}<${Reference} section="models" to=${model} />
      ${workload && html`, with the load${" "}<${Reference} section="workloads" to=${workload} />`}
    </span>
  `;
  return html`
    <${Page} title="Traces imported" actions=${actions} below=${below}>
      <${TraceReport} report=${report} />
      <${Discover} model=${model} workload=${workload} />
    <//>
  `;
}

/** @param {{model: string, workload?: string}} props */
function Discover({ model, workload }) {
  const asked = useDraft({});
  async function discover() {
    const workload_into = `${model.split("@")[0].slice(0, 91)}-measured`;
    const job = await post("discoveries", {
      ...asked.value,
      model,
      workload,
      workload_into,
      save: true,
    });
    go(link(`discoveries/${job.id}`));
  }
  return html`
    <${Card} title="Fill in from Prometheus" note="It finds load, CPU use, limits and replicas, and stores the next version.">
      <div class="row">
        <${Input} label="Namespace" field=${asked.at("namespace")} />
        <${Input} label="Selector" field=${asked.at("selector")} placeholder='cluster="eu"' wide />
        <${Input} label="Over the last" field=${asked.at("lookback")} notation=${TIME} placeholder="1 h" />
      </div>
      <div class="actions"><${Action} work=${discover}>Discover<//></div>
    <//>
  `;
}

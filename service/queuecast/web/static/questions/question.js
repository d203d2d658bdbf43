// What every question's form shares: where it starts from, its further options, and sending it.

import { useDraft } from "../lib/draft.js";
import { ask, getJob } from "../lib/jobs.js";
import { useLoad } from "../lib/loading.js";
import { clockOf } from "../lib/metrics.js";
import { PERCENT, TIME, WHOLE, listOf } from "../lib/notations.js";
import { STEPS } from "../lib/quantities.js";
import { html } from "../lib/view.js";
import { isGraph, takesLoad } from "../models/facts.js";
import { useReferences } from "../registry/entries.js";
import { Card, Loaded } from "../ui/blocks.js";
import { Disclosure } from "../ui/disclosure.js";
import { Form } from "../ui/form.js";
import { Input, Select } from "../ui/inputs.js";
import { OrJson } from "../ui/or-json.js";
import { ChangeList } from "./change-list.js";

export const METHODS = {
  best: "Most accurate",
  convolution: "Convolution",
  mva: "Mean value analysis",
  contour: "Contour integral",
  schweitzer: "Schweitzer",
  linearizer: "Linearizer",
  birth_death: "Birth-death chain",
  layered: "Layered",
  simulation: "Simulation",
};
const suits = (spec, method) =>
  ["best", "simulation"].includes(method) || (method === "layered") === isGraph(spec);

/**
 * `children` is a function from the request's draft to the fields of this kind of question.
 * The draft starts as `initial`, or as the request of the job that the address names in `from`.
 * `finish` fills in what the user may leave out.
 */
export function Question({ query, initial, ...props }) {
  const from = query.get("from");
  const start = useLoad(async () => {
    if (!from) return initial;
    const { model, ...request } = (await getJob(from)).request;
    return request;
  }, []);
  return html`
    <${Loaded} from=${start}>
      ${(request) => html`
        <${QuestionForm} start=${request} ...${props} />
      `}
    <//>
  `;
}

function QuestionForm({
  kind,
  reference,
  stored: { spec },
  start,
  title,
  note,
  submit,
  finish = (request) => request,
  asksForWorkload,
  children,
}) {
  const draft = useDraft(start, `${reference}${location.hash}`);
  const send = () => ask(kind, { model: reference, ...finish(draft.value) });
  const actions =
    draft.isChanged &&
    html`
      <button type="button" class="quiet" onClick=${() => draft.discard()}>Start over</button>
    `;

  return html`
    <${Form} submit=${submit} onSubmit=${send} actions=${actions}>
      <${OrJson}
        label="The request"
        field=${draft}
        heading=${html`
          <h2>${title}</h2>
          <p class="note">${note}</p>
        `}>
        ${() => html`
          ${children(draft)}
          <${Card}><${Options} draft=${draft} spec=${spec} asksForWorkload=${asksForWorkload} /><//>
          <${Disclosure} summary="Change the model first" open=${draft.value.changes?.length > 0}>
            <${Card}><${ChangeList} field=${draft.at("changes")} spec=${spec} /><//>
          <//>
        `}
      <//>
    <//>
  `;
}

function Options({ draft, spec, asksForWorkload }) {
  const times = listOf(clockOf(spec) === STEPS ? WHOLE : TIME);
  return html`
    <div class="row">
      <${Input} label="Name of the result" placeholder="Optional" field=${draft.at("name")} wide />
      ${takesLoad(spec)
        ? html`
            <${LoadOptions} draft=${draft} spec=${spec} asksForWorkload=${asksForWorkload} />
          `
        : html`
            <${Input}
              label="Also at these times"
              hint="Beside the long run, separated by commas"
              placeholder=${clockOf(spec) === STEPS ? "Like 1, 10, 100" : "Like 1 h, 1 d, 30 d"}
              field=${draft.at("times")}
              notation=${times}
              wide />
            <${Select}
              label="Method"
              options=${[
                ["auto", "Automatic"],
                ["simulation", METHODS.simulation],
              ]}
              value=${draft.value.method ?? "auto"}
              field=${draft.at("method")} />
          `}
      <${SimulationOptions} draft=${draft} />
    </div>
  `;
}

function LoadOptions({ draft, spec, asksForWorkload }) {
  const workloads = useReferences("workloads");
  const { method, workload } = draft.value;
  return html`
    ${!asksForWorkload &&
    (workloads.length > 0 || workload) &&
    html`
      <${Select}
        label="Workload"
        field=${draft.at("workload")}
        options=${workloads}
        none="As in the model" />
    `}
    <${Select}
      label="Method"
      options=${[["auto", "Automatic"], ...Object.entries(METHODS).filter(([key]) => suits(spec, key))]}
      value=${method ?? "auto"}
      field=${draft.at("method")}
      hint="Simulation always adds percentiles" />
    ${!isGraph(spec) &&
    html`
      <${Input}
        label="Wait limits"
        hint="Gives the share that waits no longer"
        field=${draft.at("waits_within")}
        notation=${listOf(TIME)}
        placeholder="Like 1 s, 20 s" />
    `}
  `;
}

function SimulationOptions({ draft }) {
  return html`
    ${draft.value.method === "simulation" &&
    html`
      <${Input}
        label="Precision"
        field=${draft.at("simulation", "precision")}
        notation=${PERCENT}
        placeholder="1%" />
      <${Input}
        label="Confidence"
        field=${draft.at("simulation", "confidence")}
        notation=${PERCENT}
        placeholder="95%" />
      <${Input}
        label="Seed"
        field=${draft.at("simulation", "seed")}
        notation=${WHOLE}
        placeholder="0" />
    `}
  `;
}

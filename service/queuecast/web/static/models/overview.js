// A model at a glance, and where to go from it.

import { Diagram } from "../diagrams/diagram.js";
import { download } from "../lib/api.js";
import { own } from "../lib/draft.js";
import { ask } from "../lib/jobs.js";
import { DURATION, NOTHING, counted, digits } from "../lib/quantities.js";
import { html } from "../lib/view.js";
import { Action, Reference, Tag } from "../ui/blocks.js";
import { Disclosure } from "../ui/disclosure.js";
import { TableCard, column, numbers } from "../ui/table.js";
import { demandOf, disciplineInWords, isNetwork, loadInWords, takesLoad, widthOf } from "./facts.js";
import { GraphOverview } from "./graph-overview.js";
import { PartsOverview } from "./parts-overview.js";

const OVERVIEWS = { queueing_network: NetworkOverview, service_graph: GraphOverview };

export function Overview({ entry, stored, reference, tabLink }) {
  const { spec, name, version } = stored;
  const asJmva = () =>
    download(`models/${name}/versions/${version}/jmva`, {}, `${name}-${version}.jmva`);
  const tile = (tab, title, note) => html`
    <a href=${tabLink(tab)}>
      <strong>${title}</strong>
      <span class="note">${note}</span>
    </a>
  `;

  return html`
    ${(entry.description || entry.tags.length > 0) &&
    html`
      <p>
        ${entry.description}${" "}${entry.tags.map(
          (tag) => html`
            <${Tag}>${tag}<//>
          `,
        )}
      </p>
    `}
    <div class="actions">
      <${Action} class="primary" work=${() => ask("run", { model: reference })}>Solve now<//>
      <a class="button" href=${tabLink("whatif")}>Try a change</a>
      ${isNetwork(spec) &&
      html`
        <${Action} class="quiet" work=${asJmva}>Download for JMVA<//>
      `}
    </div>
    <${Diagram} spec=${spec} />
    <${OVERVIEWS[spec.kind] ?? PartsOverview} spec=${spec} />
    ${stored.calibrated_from &&
    html`
      <p class="note">
        The demands were fitted to${" "}
        <${Reference} section="workloads" to=${stored.calibrated_from} />
        .
      </p>
    `}
    ${takesLoad(spec) &&
    html`
      <div class="tiles">
        ${tile("report", "What should we buy?", "A capacity report, to hand over.")}
        ${tile("curves", "How does it scale?", "Throughput and response time as the load grows.")}
        ${tile(
          "headroom",
          "How much more can it take?",
          "The largest load that meets your objectives.",
        )}
        ${tile("sizing", "How many servers?", "The cheapest counts that meet your objectives.")}
      </div>
    `}
    <${Disclosure} summary="The model as JSON"><pre>${JSON.stringify(spec, null, 2)}</pre><//>
  `;
}

function stationInWords(station) {
  if (station.type === "delay") return "Delay";
  return [
    counted(widthOf(station), station.rate_factors ? "rate factor" : "server"),
    station.discipline && station.discipline !== "ps" && disciplineInWords(station.discipline),
    station.capacity && `holds ${digits(station.capacity)}`,
    (station.knee_softness || station.jobs_per_server > 1) && "soft knee",
    station.demand_growth && `demand ${station.demand_growth > 0 ? "rises" : "falls"} with load`,
    station.concurrency_limit && `at most ${digits(station.concurrency_limit, 3)} busy`,
    station.thrashing && "slows past its peak",
    station.mttf && `fails every ${DURATION.format(station.mttf)}`,
  ]
    .filter(Boolean)
    .join(", ");
}

function demandInWords(work, station) {
  const perVisit = own(work.service_times, station);
  if (work.routing) return perVisit == null ? NOTHING : `${DURATION.format(perVisit)} per visit`;
  return DURATION.format(demandOf(work, station) || null);
}

function NetworkOverview({ spec }) {
  const columns = [
    column(
      "Station",
      (station) => html`
        <strong>${station.name}</strong>
        <p class="note">${stationInWords(station)}</p>
      `,
    ),
    ...spec.classes.map((work) =>
      numbers(
        html`
          <strong class="name">${work.name}</strong>
          <p>${loadInWords(work)}${work.priority ? `, priority ${work.priority}` : ""}</p>
        `,
        ({ name }) => demandInWords(work, name),
      ),
    ),
  ];
  return html`
    <${TableCard}
      title="Demands"
      note="The service time that one request of each class needs at each station."
      columns=${columns}
      rows=${spec.stations} />
  `;
}

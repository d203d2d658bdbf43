// What a diagram of each kind of model shows: nodes and edges, with no positions yet.

import { DURATION, FAILURE_RATE, RATE, SHARE, STEPS, counted, digits } from "../lib/quantities.js";
import { demandOf, loadInWords, stationsIn, widthOf } from "../models/facts.js";
import { callsIn, serviceOf } from "../models/graph.js";

/**
 * @typedef {{text: string, share?: number | null, isBottleneck?: boolean}} Line
 * @typedef {object} Node
 * @property {string} id
 * @property {string} [label] A node without one is a junction.
 * @property {Line[]} [lines]
 * @property {"round" | "down"} [style]
 * @property {Node[]} [members] Drawn in a grid inside it.
 * @typedef {{from: string, to: string, label?: string, style?: "dashed" | "plain" | "unseen"}} Edge
 * @typedef {object} Sketch
 * @property {Node[]} nodes
 * @property {Edge[]} edges
 * @property {"LR" | "TB"} [direction]
 * @property {boolean} [keepsOrder] The nodes stay in their order, even if edges then cross.
 * @property {string} [key]
 */

/** Past this, lines from every class to every station hide more than they tell. */
const MOST_STATIONS_WIRED = 8;
/** A component may be used many times over, and is drawn each time. */
export const MOST_NODES = 250;

/** Parts of different sorts may share a name. */
const idOf = (/** @type {string} */ sort, /** @type {unknown} */ name) => `${sort}:${name}`;

/** @type {(...texts: unknown[]) => Line[]} */
const plain = (...texts) => texts.filter(Boolean).map((text) => ({ text: String(text) }));

/** @type {(edges: Edge[]) => Edge[]} */
const distinct = (edges) => [
  ...new Map(edges.map((each) => [JSON.stringify(each), each])).values(),
];

/** @type {(spec: any, solution: any) => Node[]} */
const classNodes = (spec, solution) =>
  (solution ?? spec).classes.map((/** @type {any} */ work) => ({
    id: idOf("class", work.name),
    label: work.name,
    style: "round",
    lines: solution
      ? plain(`${DURATION.format(work.response_time)} at ${RATE.format(work.throughput)}`)
      : plain(loadInWords(work)),
  }));

/** @type {(part: any, what: string) => Line[]} */
const meter = (part, what) =>
  part?.utilization == null
    ? []
    : [
        {
          text: `${what} ${SHARE.format(part.utilization)}`,
          share: part.utilization,
          isBottleneck: part.isBottleneck,
        },
      ];

/** @type {(spec: any, solution: any) => Sketch} */
function network(spec, solution) {
  /** @type {any[]} */
  const parts = solution ? stationsIn(solution) : spec.stations;
  /** @type {Node[]} */
  const stations = parts.map((station) => ({
    id: idOf("station", station.name),
    label: station.name,
    lines: solution
      ? meter(station, "Busy")
      : plain(station.type === "delay" ? "Delay" : counted(widthOf(station), "server")),
  }));
  /** @type {(work: any, station: string) => boolean} */
  const visits = (work, station) =>
    solution
      ? solution.station_classes.some(
          (/** @type {any} */ pair) =>
            pair.class === work.name && pair.station === station && pair.residence_time !== 0,
        )
      : demandOf(work, station) > 0;
  const isRouted = spec.classes.some((/** @type {any} */ { routing }) => routing);
  /** @type {(work: any) => Edge[]} */
  function edgesOf(work) {
    const home = idOf("class", work.name);
    /** @type {any[] | undefined} */
    const routes = spec.classes.find((/** @type {any} */ { name }) => name === work.name)?.routing;
    // With a place kept for every visit, a station stands where it does in the baseline beside it.
    if (!routes)
      return parts
        .filter(({ name }) => !isRouted || visits(work, name))
        .map(({ name }) => ({
          from: home,
          to: idOf("station", name),
          style: visits(work, name) ? undefined : "unseen",
        }));
    return routes
      .filter(({ to }) => to != null)
      .map(({ from, to, probability }) => ({
        from: from == null ? home : idOf("station", from),
        to: idOf("station", to),
        label: probability < 1 ? SHARE.format(probability) : undefined,
      }));
  }
  const classes = classNodes(spec, solution);
  if (isRouted || stations.length <= MOST_STATIONS_WIRED)
    return {
      nodes: [...classes, ...stations],
      edges: distinct((solution ?? spec).classes.flatMap(edgesOf)),
      keepsOrder: !isRouted,
    };
  return {
    nodes: [
      { id: "classes", members: classes },
      { id: "stations", members: stations },
    ],
    edges: [{ from: "classes", to: "stations" }],
    direction: "TB",
  };
}

/** @type {(spec: any, solution: any) => Sketch} */
function serviceGraph(spec, solution) {
  const parts = new Map(
    solution && stationsIn(solution).map((/** @type {any} */ p) => [p.name, p]),
  );
  const cores = new Map(spec.hosts?.map((/** @type {any} */ host) => [host.name, host.cores ?? 1]));
  /** @type {(service: any) => Node} */
  const node = ({ name, host, threads, replicas }) => ({
    id: idOf("service", name),
    label: name,
    lines: solution
      ? [
          ...meter(parts.get(`${name}/threads`), "Threads"),
          ...meter(parts.get(`${host}/cores`), `Cores of ${host}`),
        ]
      : plain(
          threads && counted(threads, "thread"),
          host && `${counted(cores.get(host), "core")} on ${host}`,
          replicas > 1 && counted(replicas, "replica"),
        ),
  });
  /** @type {(from: string, caller: any) => Edge[]} */
  const edgesOf = (from, caller) =>
    callsIn(caller.calls).map(({ to, mode }) => ({
      from,
      to: idOf("service", serviceOf(to)),
      style: mode === "async" ? "dashed" : undefined,
    }));
  const edges = distinct([
    ...spec.classes.flatMap((/** @type {any} */ work) => edgesOf(idOf("class", work.name), work)),
    ...spec.services.flatMap((/** @type {any} */ { name, operations }) =>
      operations.flatMap((/** @type {any} */ each) => edgesOf(idOf("service", name), each)),
    ),
  ]);
  return {
    nodes: [...classNodes(spec, solution), ...spec.services.map(node)],
    edges,
    key: edges.some(({ style }) => style) ? "A dashed call is not waited for." : undefined,
  };
}

/** @param {any} transition @param {string} [time] */
function paceOf({ rate, probability, delay, rate_parameter, delay_parameter }, time) {
  const pace = [
    rate != null && FAILURE_RATE.format(rate),
    probability != null && digits(probability),
    delay != null && `after ${(time === "discrete" ? STEPS : DURATION).format(delay)}`,
  ];
  return [pace.filter(Boolean).join(", "), rate_parameter ?? delay_parameter]
    .filter(Boolean)
    .join(" × ");
}

/** @type {(spec: {states: any[], transitions: any[], time?: string}) => Sketch} */
const chain = ({ states, transitions, time }) => ({
  nodes: states.map(({ name, up }) => ({
    id: name,
    label: name,
    style: up === false ? "down" : "round",
    lines: plain(up === false && "Down"),
  })),
  edges: transitions.map((each) => ({ from: each.from, to: each.to, label: paceOf(each, time) })),
});

/** @type {(spec: {places: any[], transitions: any[], time?: string}) => Sketch} */
function net({ places, transitions, time }) {
  /** @type {(transition: any, key: string) => Edge[]} */
  const arcs = (transition, key) =>
    Object.entries(transition[key] ?? {}).map(([place, tokens]) => {
      const ends = [idOf("place", place), idOf("transition", transition.name)];
      const [from, to] = key === "outputs" ? ends.reverse() : ends;
      const style = key === "inhibitors" ? "dashed" : undefined;
      return { from, to, style, label: tokens === 1 ? undefined : String(tokens) };
    });
  return {
    nodes: [
      ...places.map(({ name, tokens }) => ({
        id: idOf("place", name),
        label: name,
        style: /** @type {const} */ ("round"),
        lines: plain(tokens && counted(tokens, "token")),
      })),
      ...transitions.map((each) => ({
        id: idOf("transition", each.name),
        label: each.name,
        lines: plain(paceOf(each, time)),
      })),
    ],
    edges: transitions.flatMap((each) =>
      ["inputs", "outputs", "inhibitors"].flatMap((key) => arcs(each, key)),
    ),
    key: "Places are round, and a dashed arc blocks its transition.",
  };
}

/** @type {(component: any, id?: string) => Node} */
const componentNode = ({ name, mttf }, id = name) => ({
  id,
  label: name,
  lines: plain(mttf && `Lasts ${DURATION.format(mttf)}`),
});

/** @type {(spec: {components: any[], gates: any[]}) => Sketch} */
const tree = ({ components, gates }) => ({
  nodes: [
    ...gates.map(({ name, type, k, members }) => ({
      id: name,
      label: name,
      style: /** @type {const} */ ("round"),
      lines: plain(
        type === "k_of_n" ? `${k} of ${members.length}` : type.replace("_", " ").toUpperCase(),
      ),
    })),
    ...components.map((component) => componentNode(component)),
  ],
  edges: gates.flatMap(({ name, members }) =>
    members.map((/** @type {string} */ to) => ({ from: name, to, style: "plain" })),
  ),
  direction: "TB",
});

/** @type {(spec: {components: any[], blocks: any[], top: string}) => Sketch} */
function blocks(spec) {
  const parts = new Map([...spec.components, ...spec.blocks].map((part) => [part.name, part]));
  /** @type {Sketch} */
  const sketch = { nodes: [], edges: [], direction: "LR" };
  /** @type {(node: Omit<Node, "id">, after: string[]) => string} */
  function add(node, after) {
    const id = String(sketch.nodes.length);
    sketch.nodes.push({ ...node, id });
    for (const from of after) sketch.edges.push({ from, to: id, style: "plain" });
    return id;
  }
  /** @type {(from: string, name: string) => string} where the path goes on after that part */
  function wire(from, name) {
    const part = parts.get(name);
    if (sketch.nodes.length > MOST_NODES) return from;
    if (!part.members) return add(componentNode(part), [from]);
    if (part.type === "series") return part.members.reduce(wire, from);
    const fork = sketch.nodes[Number(from)].label ? add({}, [from]) : from;
    const ends = part.members.map((/** @type {string} */ member) => wire(fork, member));
    const vote = part.type === "k_of_n" && `${part.k} of ${ends.length}`;
    return add(vote ? { label: vote, style: "round" } : {}, ends);
  }
  const end = wire(add({}, []), spec.top);
  if (sketch.nodes[Number(end)].label) add({}, [end]);
  return { ...sketch, key: "The system is up while a path from left to right is." };
}

/** @type {(spec: {edges: any[], source: string, target: string}) => Sketch} */
const paths = ({ edges, source, target }) => ({
  nodes: [...new Set(edges.flatMap(({ from, to }) => [from, to]))].map((name) => ({
    id: name,
    label: name,
    style: "round",
    lines: plain(name === source && "Source", name === target && "Target"),
  })),
  edges: edges.map(({ from, to, component }) => ({ from, to, label: component })),
});

/** @type {Record<string, (spec: any, solution?: any) => Sketch>} */
export const SKETCHES = {
  queueing_network: network,
  service_graph: serviceGraph,
  markov_chain: chain,
  petri_net: net,
  block_diagram: blocks,
  fault_tree: tree,
  reliability_graph: paths,
};

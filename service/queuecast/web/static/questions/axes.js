// What a sweep can run through, and a range that shows something for each.

import { DECIMAL, PERCENT, PER_TIME, TIME, WHOLE, tidy } from "../lib/notations.js";
import { DURATION, FACTOR, NUMBER, RATE, SHARE } from "../lib/quantities.js";
import {
  busiestStation,
  demandOf,
  isClosed,
  isGraph,
  isNetwork,
  isOpen,
  names,
  offered,
  takesLoad,
  widthOf,
} from "../models/facts.js";
import { replicated } from "../models/graph.js";
import { firstPool } from "./graph-changes.js";

const POINTS = 40;
const QUICK_COST = 1e6;
const rounded = (value) => Number(value.toPrecision(2));
const between = (from, to, points = POINTS) => ({ range: { from, to, points } });
const upTo = (end) => between(tidy(end / POINTS), end);
const loadOf = (work) => work.population ?? work.arrival_rate;
const heaviest = (classes) =>
  classes.reduce((most, work) => (loadOf(work) > loadOf(most) ? work : most));

/** The factor on the load of `growing` that would fill a station, if nothing queued. */
function roomFor(spec, growing) {
  if (isGraph(spec)) return 2; // its pools cannot be judged without solving it
  const steady = spec.classes.filter((work) => isOpen(work) && !names(growing).includes(work.name));
  const taken = offered(spec, steady);
  const room = Math.min(...offered(spec, growing).map((load, each) => (1 - taken[each]) / load));
  return room > 0 && room < Infinity ? room : 2;
}

/** Open load stops short of overload. Closed load goes well past the knee. */
function loadFactors(spec) {
  const open = spec.classes.filter(isOpen);
  return upTo(
    rounded(
      open.length ? 0.94 * roomFor(spec, open) : Math.max(2, 2 * roomFor(spec, spec.classes)),
    ),
  );
}

const hasClosed = (spec) => spec.classes.some(isClosed);
const hasOpen = (spec) => spec.classes.some(isOpen);

/** An axis over what some parts of a service graph have a number of. It starts at the first. */
const countsOf = (label, key, parts) => ({
  label,
  quantity: NUMBER,
  notation: WHOLE,
  takes: ["station"],
  parts,
  suits: (spec) => isGraph(spec) && parts(spec).length > 0,
  start(spec) {
    const [part] = parts(spec);
    const end = Math.max(4, Math.ceil(2 * (part[key] ?? 1)));
    return { station: part.name, ...between(1, end, Math.min(end, POINTS)) };
  },
});

/** `takes` lists the fields that say whose quantity it is. A "?" marks an optional one. */
export const AXES = {
  population: {
    label: "Users",
    quantity: NUMBER,
    notation: WHOLE,
    takes: ["class"],
    suits: hasClosed,
    start(spec) {
      const work = heaviest(spec.classes.filter(isClosed));
      const knee = roomFor(spec, [{ ...work, population: 1 }]);
      const end = Math.ceil(rounded(Math.min(1e9, Math.max(12, 2 * work.population, 2 * knee))));
      return { class: work.name, ...between(1, end, Math.min(end, POINTS)) };
    },
  },
  arrival_rate: {
    label: "Arrival rate",
    quantity: RATE,
    notation: PER_TIME,
    takes: ["class"],
    suits: hasOpen,
    start(spec) {
      const work = heaviest(spec.classes.filter(isOpen));
      const most = isGraph(spec)
        ? 2 * (work.arrival_rate || 1)
        : 0.94 * roomFor(spec, [{ ...work, arrival_rate: 1 }]);
      return { class: work.name, ...upTo(rounded(most)) };
    },
  },
  load_factor: {
    label: "Load factor",
    quantity: FACTOR,
    notation: DECIMAL,
    takes: ["class?"],
    start: loadFactors,
  },
  think_time: {
    label: "Think time",
    quantity: DURATION,
    notation: TIME,
    takes: ["class?"],
    suits: hasClosed,
    start: (spec) => upTo(2 * (spec.classes.find(isClosed).think_time || 5)),
  },
  class_mix: {
    label: "Share of the load",
    quantity: SHARE,
    notation: PERCENT,
    takes: ["class"],
    suits: ({ classes }) =>
      classes.length > 1 && (classes.every(isClosed) || classes.every(isOpen)),
    start: (spec) => ({ class: spec.classes[0].name, ...between(0, 1, 21) }),
  },
  capacity: {
    label: "Capacity",
    quantity: NUMBER,
    notation: WHOLE,
    takes: ["station"],
    // A user who is turned away goes back to thinking, and so must have a think time.
    suits: (spec) => isNetwork(spec) && spec.classes.filter(isClosed).every((work) => work.think_time),
    start(spec) {
      const station = spec.stations.find(({ capacity }) => capacity) ?? busiestStation(spec);
      const end = 2 * (station.capacity ?? 5 * widthOf(station));
      return { station: station.name, ...between(1, end, Math.min(end, POINTS)) };
    },
  },
  servers: {
    label: "Servers",
    quantity: NUMBER,
    notation: WHOLE,
    takes: ["station"],
    suits: isNetwork,
    start(spec) {
      const end = Math.max(4, 2 * widthOf(busiestStation(spec)));
      return { station: busiestStation(spec).name, ...between(1, end, Math.min(end, POINTS)) };
    },
  },
  threads: countsOf("Threads", "threads", (spec) => [firstPool(spec), ...spec.services]),
  cores: { ...countsOf("Cores", "cores", (spec) => spec.hosts ?? []), notation: DECIMAL },
  replicas: countsOf("Replicas", "replicas", replicated),
  demand: {
    label: "Demand",
    quantity: DURATION,
    notation: TIME,
    takes: ["class", "station"],
    suits: isNetwork,
    start(spec) {
      const [work, station] = [spec.classes[0], busiestStation(spec).name];
      return { class: work.name, station, ...upTo(2 * demandOf(work, station) || 1) };
    },
  },
  demand_factor: {
    label: "Demand factor",
    quantity: FACTOR,
    notation: DECIMAL,
    takes: ["class?", "station?"],
    start: (spec) => ({ station: busiestStation(spec).name, ...upTo(2) }),
  },
  population_factor: {
    label: "Factor on users",
    quantity: FACTOR,
    notation: DECIMAL,
    takes: ["class?"],
    suits: hasClosed,
    start: () => upTo(4),
  },
  arrival_rate_factor: {
    label: "Factor on arrivals",
    quantity: FACTOR,
    notation: DECIMAL,
    takes: ["class?"],
    suits: hasOpen,
    start: loadFactors,
  },
  parameter: {
    label: "Parameter",
    quantity: NUMBER,
    notation: DECIMAL,
    takes: ["name"],
    start({ parameters = {} }) {
      const [name, value] = Object.entries(parameters).at(-1) ?? [];
      return { name, ...between(tidy((value || 1) / 4), tidy(4 * (value || 1)), 16) };
    },
  },
};

export const axesFor = (spec) =>
  takesLoad(spec)
    ? Object.keys(AXES).filter((over) => over !== "parameter" && (AXES[over].suits?.(spec) ?? true))
    : ["parameter"];

export const newAxis = (over, spec) => ({ over, ...AXES[over].start(spec) });

/** The load where there is one: users if any class has them, and else all arrivals together. */
export function usualAxis(spec) {
  const several = takesLoad(spec) && spec.classes.length > 1 && !hasClosed(spec);
  return newAxis(several ? "load_factor" : axesFor(spec)[0], spec);
}

/** Whether curves come so quickly that a what-if may as well have them without being asked. */
export function isQuickToSweep(spec) {
  if (!isNetwork(spec) || spec.stations.some(({ capacity }) => capacity)) return false;
  const widths = spec.stations.reduce((sum, station) => sum + widthOf(station), 0);
  const cost = spec.classes.reduce(
    (product, { population = 0 }) => product * (1 + population),
    widths * spec.classes.length,
  );
  return cost <= QUICK_COST && spec.classes.every((work) => isClosed(work) || isOpen(work));
}

/** As a chart takes it: "Users of query", "Servers at web". */
export function chartAxis({ over, class: work, station, name }) {
  const label =
    name ??
    [AXES[over].label, work && `of ${work}`, station && `at ${station}`].filter(Boolean).join(" ");
  return { label, quantity: AXES[over].quantity };
}

// What each metric is called, what it is measured in, and which way is better.

import {
  DURATION,
  FACTOR,
  FAILURE_RATE,
  NINES,
  NUMBER,
  RATE,
  SHARE,
  STEPS,
  YES_OR_NO,
} from "./quantities.js";
import { createContext } from "./view.js";

export const PERCENTILES = [50, 90, 95, 99, 999].map((percent) => `response_time_p${percent}`);

const [MORE, LESS] = [1, -1];
const METRICS = new Map([
  ["throughput", ["Throughput", RATE, MORE]],
  ["fleet_cost", ["Cost of the servers", NUMBER, LESS]],
  ["response_time", ["Response time", DURATION, LESS]],
  ...PERCENTILES.map((name) => [
    name,
    [name.replace("response_time_", "Response time ").replace("999", "99.9"), DURATION, LESS],
  ]),
  ["goodput", ["Goodput", RATE, MORE]],
  ["error_rate", ["Error rate", SHARE, LESS]],
  ["busy_threads", ["Busy threads", NUMBER]],
  ["waiting_time", ["Waiting time", DURATION, LESS]],
  ["wait_probability", ["Have to wait", SHARE, LESS]],
  ["service_level", ["Service level", SHARE, MORE]],
  ["waiting", ["Waiting", NUMBER]],
  ["busy_probability", ["Not empty", SHARE]],
  ["saturation", ["Saturation", SHARE]],
  ["residence_time", ["Residence time", DURATION, LESS]],
  ["utilization", ["Utilization", SHARE]],
  ["queue_length", ["Queue length", NUMBER]],
  ["queue_length_variance", ["Queue length variance", NUMBER]],
  ["drop_probability", ["Dropped", SHARE, LESS]],
  ["knee_population", ["Users at the knee", NUMBER]],
  ["error_estimate", ["Error estimate", SHARE]],
  ["stable", ["Stable", YES_OR_NO]],
  ["objectives_met", ["Objectives met", YES_OR_NO, MORE]],
  ["feasible", ["Feasible", YES_OR_NO]],
  ["valid", ["Valid", YES_OR_NO]],
  ["headroom", ["Unused headroom", SHARE]],
  ["load_factor", ["Load factor", FACTOR]],
  ["seconds_left", ["Time left", DURATION]],
  ["cost", ["Cost", NUMBER]],
  ["extra_cost", ["Extra cost", NUMBER]],
  ["peak_throughput", ["Peak load", RATE]],
  ["scenarios", ["Scenarios", NUMBER]],
  ["servers", ["Servers", NUMBER]],
  ["population", ["Users", NUMBER]],
  ["think_time", ["Think time", DURATION]],
  ["demand", ["Demand", DURATION]],
  ["background_utilization", ["Background utilization", SHARE]],
  ["validation_error", ["Validation error", SHARE]],
  ["throughput_error", ["Throughput error", SHARE]],
  ["response_time_error", ["Response time error", SHARE]],
  ["utilization_error", ["Utilization error", SHARE]],
  ["throughput_gain", ["Throughput gain", SHARE]],
  ["response_time_gain", ["Response time gain", SHARE]],
  ["share_met", ["Share of the time met", NINES]],
  ["probability_left_out", ["Probability left out", NUMBER]],
  ["expected_throughput", ["Expected throughput", RATE]],
  ["availability", ["Availability", NINES, MORE]],
  ["unavailability", ["Unavailability", NUMBER, LESS]],
  ["interval_availability", ["Interval availability", NINES, MORE]],
  ["interval_unavailability", ["Interval unavailability", NUMBER, LESS]],
  ["reliability", ["Reliability", NINES, MORE]],
  ["unreliability", ["Unreliability", NUMBER, LESS]],
  ["mttf", ["Mean time to failure", DURATION, MORE]],
  ["reliability_with_repairs", ["Reliability with repairs", NINES, MORE]],
  ["unreliability_with_repairs", ["Unreliability with repairs", NUMBER, LESS]],
  ["mttf_with_repairs", ["Mean time to failure with repairs", DURATION, MORE]],
  ["hazard_rate", ["Hazard rate", FAILURE_RATE, LESS]],
  ["mtbf", ["Mean time between failures", DURATION, MORE]],
  ["mean_up_time", ["Mean time up", DURATION, MORE]],
  ["mttr", ["Mean time to repair", DURATION, LESS]],
  ["maintainability", ["Maintainability", NINES, MORE]],
  ["mean_time_to_absorption", ["Mean time to absorption", DURATION]],
  ["time_before_absorption", ["Time before absorption", DURATION]],
  ["absorption_probability", ["Absorption probability", NINES]],
  ["probability", ["Probability", NINES]],
  ["mean_tokens", ["Mean tokens", NUMBER]],
  ["birnbaum", ["Birnbaum importance", NUMBER]],
  ["criticality", ["Criticality", SHARE]],
]);

/** The quantity of a model's times: a chain in discrete time counts steps. */
export const Clock = createContext(DURATION);
/** That of repaired components, whose first failure is timed both with repairs and without. */
export const REPAIR_CLOCK = { ...DURATION };
const WITHOUT_REPAIRS = ["mttf", "reliability", "unreliability", "hazard_rate"];

export function clockOf(spec) {
  if (spec?.components?.some(({ mttr }) => mttr)) return REPAIR_CLOCK;
  return spec?.time === "discrete" ? STEPS : DURATION;
}

/** Any other name is a reward, which the user named. */
export function metric(name, clock = DURATION) {
  const [label, quantity, better = 0] = METRICS.get(name) ?? [name, NUMBER];
  const ignoresRepairs = clock === REPAIR_CLOCK && WITHOUT_REPAIRS.includes(name);
  return {
    label: ignoresRepairs ? `${label} without repairs` : label,
    quantity: quantity === DURATION ? clock : quantity,
    better,
  };
}

/** Whose number a flat row holds: "query at disk1", "up after 4 h", or "" for the whole model's. */
export function whose(row, clock = DURATION) {
  // A service graph's element is an operation, which names its service, or `cores` or `threads`.
  const part = row.element?.startsWith(`${row.station}/`)
    ? row.element
    : [row.station, row.element].filter((name) => name != null).join("/") || null;
  const place = [row.class, part].filter((name) => name != null).join(" at ");
  const when = row.metric === "service_level" ? "waiting at most" : "after";
  return row.time == null ? place : `${place} ${when} ${clock.format(row.time)}`.trim();
}

export const subjectLabel = (row, clock) =>
  [metric(row.metric, clock).label, whose(row, clock)].filter(Boolean).join(", ");

export const subjectKey = (row) =>
  JSON.stringify([row.metric, row.class, row.station, row.element, row.time]);

/** One metric of a class or a station in a result, with its margin if it was simulated. */
export const figureOf = (row, name) =>
  metric(name).quantity.format(row[name], row[`${name}_margin`]);

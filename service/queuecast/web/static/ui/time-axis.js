// Ticks at round local times, for an axis of epoch milliseconds.

const [SECOND, MINUTE, HOUR, DAY] = [1e3, 6e4, 36e5, 864e5];
const STEPS = [
  ...[1, 5, 15, 30].map((count) => count * SECOND),
  ...[1, 2, 5, 15, 30].map((count) => count * MINUTE),
  ...[1, 3, 6, 12].map((count) => count * HOUR),
  ...[1, 2, 7, 14, 30, 91, 365].map((count) => count * DAY),
];
const MOST_TICKS = 7;

const stepFor = (span) => STEPS.find((step) => span / step < MOST_TICKS) ?? span / MOST_TICKS;

export function momentTicks(first, last) {
  const step = stepFor(last - first);
  const offset = new Date(first).getTimezoneOffset() * MINUTE;
  const start = Math.ceil((first - offset) / step) * step + offset;
  return Array.from(
    { length: Math.floor((last - start) / step) + 1 },
    (_, count) => start + count * step,
  );
}

export function momentLabel(moment, span) {
  const step = stepFor(span);
  const date = { day: "numeric", month: "short", year: span > 300 * DAY ? "numeric" : undefined };
  const time = {
    hour: "2-digit",
    minute: "2-digit",
    second: step < MINUTE ? "2-digit" : undefined,
  };
  // Whole days are labelled by their noon, which a change of the clocks cannot move to another day.
  if (step >= DAY) return new Date(moment + DAY / 2).toLocaleString("en-GB", date);
  return new Date(moment).toLocaleString("en-GB", step >= 3 * HOUR ? { ...date, ...time } : time);
}

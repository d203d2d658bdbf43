// Cron expressions that have a plain name.

export const USUAL_TIMINGS = new Map([
  ["*/15 * * * *", "Every 15 minutes"],
  ["0 * * * *", "Every hour"],
  ["0 2 * * *", "Every night at 02:00"],
  ["0 6 * * 1", "Mondays at 06:00"],
  ["0 6 1 * *", "Monthly, on the 1st"],
]);

export const timingInWords = ({ cron, time_zone }) =>
  `${USUAL_TIMINGS.get(cron) ?? cron} (${time_zone})`;

// What an import or a pull understood, and what it left out.

import { subjectLabel } from "../lib/metrics.js";
import { DURATION, MOMENT, NOTHING, digits } from "../lib/quantities.js";
import { html } from "../lib/view.js";
import { figureColumns } from "../results/network.js";
import { Stats, Warnings } from "../ui/blocks.js";
import { TableCard, column, numbers } from "../ui/table.js";

export function MeasuredSummary({ report }) {
  const { classes, stations, dropped, files = [] } = report;
  const series = files.flatMap((file) => file.series.map((each) => ({ ...each, file })));
  const means = (title, head, rows, metrics) => html`
    <${TableCard}
      title=${title}
      note="Means over all windows."
      rows=${rows}
      columns=${[column(head, ({ name }) => name), ...figureColumns(rows, metrics)]} />
  `;
  return html`
    <${Warnings} warnings=${report.warnings} />
    <${Stats}
      items=${[
        ["Windows", digits(report.window_count), `of ${DURATION.format(report.window_length)}`],
        [
          "Covering",
          DURATION.format((Date.parse(report.end) - Date.parse(report.start)) / 1000),
          `from ${MOMENT.format(report.start)}`,
        ],
      ]} />
    <div class="pair">
      ${means("Classes", "Class", classes, ["throughput", "response_time"])}
      ${means("Stations", "Station", stations, ["utilization", "servers"])}
    </div>
    <${TableCard}
      title="Left out"
      rows=${dropped}
      columns=${[
        column("Why", (row) => row.detail),
        column("From", (row) => row.source ?? NOTHING),
        numbers("How much", (row) => `${digits(row.count)} ${row.unit}`),
      ]} />
    <${TableCard}
      title="How the files were read"
      rows=${series}
      columns=${[
        column(
          "File",
          ({ file }) => html`
            ${file.name}${" "}
            <span class="note">${[file.format, file.time_zone].filter(Boolean).join(", ")}</span>
          `,
        ),
        column("Column or series", (row) => row.source),
        column("Read as", (row) => subjectLabel(row)),
        column("Unit", (row) => row.unit.replaceAll("_", " ")),
      ]} />
  `;
}

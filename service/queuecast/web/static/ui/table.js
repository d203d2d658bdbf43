import { counted } from "../lib/quantities.js";
import { html, useState } from "../lib/view.js";
import { Card } from "./blocks.js";

const ROWS_AT_FIRST = 50;

/** A column of words, whose `cell(row, position)` gives what to show. */
export const column = (head, cell) => ({ head, cell });
export const numbers = (head, cell) => ({ head, cell, style: "number" });
/** A column of buttons, whose heading only screen readers get. */
export const controls = (head, cell) => ({
  head: html`
    <span class="unseen">${head}</span>
  `,
  cell,
  style: "controls",
});

/** Columns that are false are left out. A long table grows on request. */
export function Table({ label, columns, rows, atFirst = ROWS_AT_FIRST }) {
  const [shown, setShown] = useState(atFirst);
  const present = columns.filter(Boolean);
  return html`
    <div class="scroller" role="group" aria-label=${label} tabindex="0">
      <table aria-label=${label}>
        <thead>
          <tr>
            ${present.map(
              ({ head, style }) => html`
                <th scope="col" class=${style}>${head}</th>
              `,
            )}
          </tr>
        </thead>
        <tbody>
          ${rows.slice(0, shown).map(
            (row, position) => html`
              <tr>
                ${present.map(
                  ({ cell, style }) => html`
                    <td class=${style}>${cell(row, position)}</td>
                  `,
                )}
              </tr>
            `,
          )}
        </tbody>
      </table>
    </div>
    <${ShowMore} left=${rows.length - shown} onClick=${() => setShown(4 * shown)} />
  `;
}

export function ShowMore({ left, onClick }) {
  if (left <= 0) return null;
  return html`
    <button type="button" class="quiet" onClick=${onClick}>
      Show more (${counted(left, "row")} left)
    </button>
  `;
}

/** A table under a heading, or nothing if it has no rows. */
export function TableCard({ title, note, ...table }) {
  return (
    table.rows.length > 0 &&
    html`
      <${Card} title=${title} note=${note}><${Table} label=${title} ...${table} /><//>
    `
  );
}

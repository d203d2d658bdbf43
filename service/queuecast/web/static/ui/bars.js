// Bars are drawn in the cells of a table, so the chart is its own text alternative.

import { html, useState } from "../lib/view.js";
import { Card } from "./blocks.js";
import { ShowMore } from "./table.js";

const GROUPS_AT_FIRST = 12;

/**
 * Each group is {name, bars}, and each bar {value, margin, colour, label, remark}.
 * `full` is the value of a full track, if the quantity has one.
 */
export function Bars({ title, note, quantity, groups, full = 0 }) {
  const [shown, setShown] = useState(GROUPS_AT_FIRST);
  const reach = (most, { value, margin }) => Math.max(most, Math.abs(value ?? 0) + (margin ?? 0));
  const longest = groups.flatMap(({ bars }) => bars).reduce(reach, full) || 1;
  const percent = (value) => `${(100 * Math.abs(value ?? 0)) / longest}%`;

  const row = (
    { name, bars },
    { value, margin, colour = "series-1", label, remark },
    position,
  ) => html`
    <tr>
      ${position === 0 &&
      html`
        <th scope="rowgroup" rowspan=${bars.length}>${breakable(name)}</th>
      `}
      ${label != null &&
      html`
        <th scope="row" class="side" title=${label}>${label}</th>
      `}
      <td class="track ${full ? "whole" : ""}" aria-hidden="true">
        <div>
          <span class="bar" style=${{ width: percent(value), background: `var(--${colour})` }} />
          ${margin > 0 &&
          html`
            <span
              class="whisker"
              style=${{
                left: percent(Math.max(0, Math.abs(value) - margin)),
                width: percent(2 * margin),
              }} />
          `}
        </div>
      </td>
      <td class="number">${quantity.format(value, margin)}</td>
      <td class="remark">${remark}</td>
    </tr>
  `;

  return html`
    <${Card} title=${title} note=${note}>
      <table class="bars" aria-label=${title}>
        ${groups.slice(0, shown).map(
          (group) => html`
            <tbody>${group.bars.map((bar, position) => row(group, bar, position))}</tbody>
          `,
        )}
      </table>
      <${ShowMore} left=${groups.length - shown} onClick=${() => setShown(4 * shown)} />
    <//>
  `;
}

/** A name like `payments/threads` wraps after its slash, and not inside a word. */
const breakable = (name) =>
  typeof name === "string" ? name.split(/(?<=\/)/).map((part) => html`${part}<wbr />`) : name;

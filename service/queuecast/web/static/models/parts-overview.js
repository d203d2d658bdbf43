// A chain, a net or a reliability model, to read.

import { TIME } from "../lib/notations.js";
import { DURATION, NOTHING, inWords } from "../lib/quantities.js";
import { html } from "../lib/view.js";
import { Card } from "../ui/blocks.js";
import { Table, column, numbers } from "../ui/table.js";
import { LAYOUTS, PARAMETERS, notationOf } from "./editor/layouts.js";

function inText(value, about, spec) {
  const { options, many, amounts } = about;
  const notation = notationOf(about, spec);
  if (value == null) return about.input ? NOTHING : (about.usual ?? NOTHING);
  if (notation === TIME) return DURATION.format(value);
  if (about.inWords) return about.inWords(value);
  if (many) return value.join(", ");
  if (amounts)
    return Object.entries(value)
      .map(([name, amount]) => (amount === 1 ? name : `${amount} × ${name}`))
      .join(", ");
  return notation?.show(value) ?? options?.find((option) => option[0] === value)?.[1] ?? value;
}

/** The editor's tables, without the columns that are empty. */
export function PartsOverview({ spec }) {
  const { lists, settings } = LAYOUTS[spec.kind];
  const parameters = Object.entries(spec.parameters ?? {});
  const table = ({ key, noun, nameless, columns }) => {
    const used = columns.filter((each) => spec[key].some((row) => row[each.key] != null));
    return html`
      <${Card} title=${inWords(key)}>
        <${Table}
          label=${inWords(key)}
          rows=${spec[key]}
          columns=${[
            !nameless &&
              column(
                inWords(noun),
                ({ name }) => html`
                  <strong>${name}</strong>
                `,
              ),
            ...used.map((each) => column(each.head, (row) => inText(row[each.key], each, spec))),
          ]} />
      <//>
    `;
  };
  return html`
    ${parameters.length > 0 &&
    html`
      <${Card} title="Parameters" note=${PARAMETERS}>
        <${Table}
          label="Parameters"
          rows=${parameters}
          columns=${[
            column(
              "Parameter",
              ([name]) => html`
                <strong>${name}</strong>
              `,
            ),
            numbers("Value", ([, value]) => value),
          ]} />
      <//>
    `}
    ${lists.map(table)}
    <${Card} title="The whole system">
      <${Table}
        label="The whole system"
        rows=${[spec]}
        columns=${settings.map((each) =>
          column(each.head, () => inText(spec[each.key], each, spec)),
        )} />
    <//>
  `;
}

// The editor of any kind of model: tables where they suit, and JSON for everything.

import { own } from "../../lib/draft.js";
import { isObject } from "../../lib/notations.js";
import { html } from "../../lib/view.js";
import { OrJson } from "../../ui/or-json.js";
import { isNetwork } from "../facts.js";
import { LAYOUTS } from "./layouts.js";
import { NetworkEditor } from "./network.js";
import { PartsEditor } from "./parts.js";

const MOST_CELLS = 3000;
const CELLS_IN_A_ROW = 10;

/** Why the tables cannot show this model, if they cannot. */
function whyNoTables(spec) {
  const keys = isNetwork(spec)
    ? ["stations", "classes"]
    : own(LAYOUTS, spec.kind)?.lists.map(({ key }) => key);
  if (!keys) return "The tables need a model whose kind is known, such as queueing_network.";
  const lists = keys.map((key) => spec[key]);
  if (!lists.every((list) => Array.isArray(list) && list.every(isObject))) {
    return `The tables need ${keys.join(" and ")}, each as a list of objects.`;
  }
  const cells = isNetwork(spec)
    ? lists[0].length * (lists[1].length + 3)
    : CELLS_IN_A_ROW * lists.flat().length;
  return cells > MOST_CELLS ? "This model is too large to edit in tables." : null;
}

export function SpecEditor({ field }) {
  const heading = html`
    <p class="note">Whatever the tables do not show is kept as it is.</p>
  `;
  return html`
    <${OrJson}
      label="The model"
      view="Tables"
      field=${field}
      heading=${heading}
      obstacle=${whyNoTables(field.value)}>
      ${() => html`
        <${isNetwork(field.value) ? NetworkEditor : PartsEditor} field=${field} />
      `}
    <//>
  `;
}

import { html } from "../../lib/view.js";
import { RemoveButton } from "../../ui/form.js";
import { Input, Select } from "../../ui/inputs.js";

/** Several names out of `choices`: as a list, or with `amounts` as a mapping to numbers. */
export function Chips({ field, choices, amounts, label, bare }) {
  const chosen = amounts ? Object.keys(field.value ?? {}) : (field.value ?? []);
  const add = (name) => (amounts ? field.at(name).set(1) : field.push(name));
  const place = (name, position) => field.at(amounts ? name : position);
  return html`
    <div class="chips" role="group" aria-label=${label}>
      ${!bare &&
      html`
        <span class="note">${label}</span>
      `}
      ${chosen.map(
        (name, position) => html`
          <span class="chip" key=${name}>
            ${name}
            ${amounts &&
            html`
              <${Input}
                bare
                label="${label}: ${name}"
                field=${field.at(name)}
                notation=${amounts}
                blank=${null}
                required />
            `}
            <${RemoveButton}
              what="${name} from ${label}"
              onClick=${() => place(name, position).remove()} />
          </span>
        `,
      )}
      <${Select}
        bare
        label="Add to ${label}"
        none="Add…"
        options=${choices.filter((name) => !chosen.includes(name))}
        onChange=${add} />
    </div>
  `;
}

import { getAll, put, remove } from "../lib/api.js";
import { useDraft } from "../lib/draft.js";
import { useLoad } from "../lib/loading.js";
import { NAME } from "../lib/notations.js";
import { html } from "../lib/view.js";
import { Action, Card, Loaded, When } from "../ui/blocks.js";
import { Disclosure } from "../ui/disclosure.js";
import { Form } from "../ui/form.js";
import { Input, Select } from "../ui/inputs.js";
import { Table, column, controls } from "../ui/table.js";

export function AliasEditor({ path, aliases, numbers, onChange }) {
  const draft = useDraft({ version: numbers[0] });
  const address = (alias) => `${path}/aliases/${alias}`;
  const point = () =>
    put(address(draft.value.alias), { version: draft.value.version }).then(onChange);
  const columns = [
    column(
      "Alias",
      ([alias]) => html`
        <strong>${alias}</strong>
      `,
    ),
    column("Points to", ([, version]) => `Version ${version}`),
    column(
      "History",
      ([alias, version]) => html`
        <${Disclosure} key=${alias} summary="Moves">
          <${Moves} path=${address(alias)} version=${version} />
        <//>
      `,
    ),
    controls(
      "Delete",
      ([alias]) => html`
        <${Action}
          class="quiet"
          aria-label="Delete ${alias}"
          work=${() => remove(address(alias)).then(onChange)}
          confirm="Delete the alias ${alias}? Schedules that use it will fail.">
          Delete
        <//>
      `,
    ),
  ];
  const rows = Object.entries(aliases);

  return html`
    <${Card}
      title="Aliases"
      note="A name like prod that dashboards and schedules follow when you move it.">
      ${rows.length > 0 &&
      html`
        <${Table} label="Aliases" columns=${columns} rows=${rows} />
      `}
      <${Form} submit="Set alias" onSubmit=${point}>
        <div class="row">
          <${Input}
            label="Alias"
            field=${draft.at("alias")}
            notation=${NAME}
            placeholder="prod"
            required />
          <${Select} label="Points to version" field=${draft.at("version")} options=${numbers} />
        </div>
      <//>
    <//>
  `;
}

function Moves({ path, version }) {
  const moves = useLoad(() => getAll(`${path}/history`, {}, 100), [version]);
  return html`
    <${Loaded} from=${moves}>
      ${(items) =>
        items.map(
          (move) => html`
            <p class="note">
              <${When} at=${move.moved_at} />
              : ${move.version ? `to version ${move.version}` : "deleted"}
              ${move.moved_by && ` by ${move.moved_by}`}
            </p>
          `,
        )}
    <//>
  `;
}

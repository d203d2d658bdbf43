// The list of models or of workloads. A `section` is "models" or "workloads".

import { getAll } from "../lib/api.js";
import { useDraft } from "../lib/draft.js";
import { useLoad } from "../lib/loading.js";
import { link } from "../lib/router.js";
import { html } from "../lib/view.js";
import { Card, Empty, Loaded, Tag, When } from "../ui/blocks.js";
import { Check, Input } from "../ui/inputs.js";
import { Table, column, numbers } from "../ui/table.js";

const FEW = 3;

export const Aliases = ({ aliases }) =>
  Object.entries(aliases).map(
    ([alias, version]) => html`
      <${Tag} tone="accent">${alias} → ${version}<//>
    `,
  );

/** `children` stand in for the list while nothing is stored. `whileFew` follows a short one. */
export function Entries({ section, whileFew, children }) {
  const filter = useDraft({});
  const { search = "", archived } = filter.value;
  const lists = useLoad(
    () => Promise.all([getAll(section), getAll(section, { archived: true })]),
    [],
  );
  const matches = ({ name, description, tags }) =>
    [name, description, ...tags].join(" ").toLowerCase().includes(search.trim().toLowerCase());

  const columns = [
    column(
      "Name",
      ({ name, description }) => html`
        <a href=${link(`${section}/${name}`)}><strong>${name}</strong></a>
        <p class="note">${description}</p>
      `,
    ),
    column("Tags", ({ tags }) =>
      tags.map(
        (tag) => html`
          <${Tag}>${tag}<//>
        `,
      ),
    ),
    column(
      "Aliases",
      ({ aliases }) => html`
        <${Aliases} aliases=${aliases} />
      `,
    ),
    numbers("Versions", (entry) => entry.latest_version),
    numbers(
      "Changed",
      (entry) => html`
        <${When} at=${entry.updated_at} />
      `,
    ),
  ];

  return html`
    <${Loaded} from=${lists}>
      ${([active, shelved]) => {
        if (!active.length && !shelved.length) return [children, whileFew];
        const rows = (archived ? shelved : active).filter(matches);
        const few = active.length + shelved.length <= FEW;
        return html`
          <${Card}>
            <div class="row">
              ${!few &&
              html`
                <${Input}
                  label="Find by name, description or tag"
                  field=${filter.at("search")}
                  wide />
              `}
              ${shelved.length > 0 &&
              html`
                <${Check} label="Archived" field=${filter.at("archived")} />
              `}
            </div>
            ${rows.length
              ? html`
                  <${Table} label=${section} columns=${columns} rows=${rows} />
                `
              : html`
                  <${Empty}>None of the ${archived ? "archived" : "active"} ${section} matches.<//>
                `}
          <//>
          ${few && whileFew}
        `;
      }}
    <//>
  `;
}

/** What a Select needs to offer each entry at its latest version, and at each alias. */
export function useReferences(section) {
  const { data = [] } = useLoad(() => getAll(section), []);
  return data.flatMap(({ name, aliases }) => [
    name,
    ...Object.keys(aliases).map((alias) => `${name}@${alias}`),
  ]);
}

// The history of a model or a workload, and what differs between two of its versions.

import { get, getAll } from "../lib/api.js";
import { useDraft } from "../lib/draft.js";
import { useLoad } from "../lib/loading.js";
import { NOTHING } from "../lib/quantities.js";
import { html, useState } from "../lib/view.js";
import { Card, Loaded, Reference, Tag, When } from "../ui/blocks.js";
import { Select } from "../ui/inputs.js";
import { Disclosure } from "../ui/disclosure.js";
import { Table, column } from "../ui/table.js";
import { AliasEditor } from "./aliases.js";

const VERSIONS_AT_FIRST = 20;
const TONES = { added: "good", removed: "bad" };

export function Versions({ section, entry, stored, tabLink, reload }) {
  const [most, setMost] = useState(VERSIONS_AT_FIRST);
  const versions = useLoad(() => getAll(`${section}/${entry.name}/versions`, {}, most), [most]);
  const aliasesOf = (version) =>
    Object.keys(entry.aliases).filter((alias) => entry.aliases[alias] === version);
  const columns = [
    column(
      "Version",
      ({ version }) => html`
        <a href=${tabLink("", { version })}>Version ${version}</a>
        ${" "}
        ${aliasesOf(version).map(
          (alias) => html`
            <${Tag} tone="accent">${alias}<//>
          `,
        )}
      `,
    ),
    column(
      "Message",
      ({ message, calibrated_from: workload }) => html`
        ${message ?? NOTHING}
        ${workload &&
        html`
          <p class="note">
            Fitted to${" "}
            <${Reference} section="workloads" to=${workload} />
          </p>
        `}
      `,
    ),
    column(
      "Saved",
      (row) => html`
        <${When} at=${row.created_at} />
        ${row.created_by && ` by ${row.created_by}`}
      `,
    ),
  ];
  const numbers = Array.from(
    { length: entry.latest_version },
    (_, older) => entry.latest_version - older,
  );

  return html`
    <${Card}
      title="Versions"
      note="A version never changes, so every result can be traced to its input.">
      <${Loaded} from=${versions}>
        ${(rows) => html`
          <${Table} label="Versions" columns=${columns} rows=${rows} atFirst=${Infinity} />
          ${rows.length < entry.latest_version &&
          html`
            <button class="quiet" onClick=${() => setMost(4 * most)}>Show older versions</button>
          `}
        `}
      <//>
    <//>
    ${numbers.length > 1 &&
    html`
      <${Differences}
        path="${section}/${entry.name}"
        numbers=${numbers}
        to=${Math.max(2, stored.version)} />
    `}
    <${AliasEditor}
      path="${section}/${entry.name}"
      aliases=${entry.aliases}
      numbers=${numbers}
      onChange=${reload} />
  `;
}

const LONGEST_UNFOLDED = 600;

export function DifferenceTable({ changes }) {
  const steps = (pointer) =>
    pointer
      .split("/")
      .slice(1)
      .map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));
  function shown(value) {
    if (value === null) return NOTHING;
    const text = JSON.stringify(value, null, 1);
    const code = html`<code>${text}</code>`;
    return text.length > LONGEST_UNFOLDED ? html`<${Disclosure} summary="Show">${code}<//>` : code;
  }
  const columns = [
    column("What", (row) => steps(row.path).join(" › ")),
    column(
      "Change",
      ({ change }) => html`
        <${Tag} tone=${TONES[change]}>${change}<//>
      `,
    ),
    column("Before", (row) => shown(row.before)),
    column("After", (row) => shown(row.after)),
  ];
  return changes.length
    ? html`
        <${Table} label="Differences" columns=${columns} rows=${changes} />
      `
    : html`
        <p class="note">Nothing differs between these two.</p>
      `;
}

function Differences({ path, numbers, to }) {
  const pair = useDraft({ from: to - 1, to });
  const diff = useLoad(() => get(`${path}/diff`, pair.value), [pair.value]);
  return html`
    <${Card} title="What changed">
      <div class="row">
        <${Select} label="From version" field=${pair.at("from")} options=${numbers} />
        <${Select} label="To version" field=${pair.at("to")} options=${numbers} />
      </div>
      <${Loaded} from=${diff}>
        ${({ changes }) => html`
          <${DifferenceTable} changes=${changes} />
        `}
      <//>
    <//>
  `;
}

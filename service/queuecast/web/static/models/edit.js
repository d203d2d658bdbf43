// Edit the version in view, and save that as the next one.

import { get, post } from "../lib/api.js";
import { useDraft } from "../lib/draft.js";
import { go, link } from "../lib/router.js";
import { html, useState } from "../lib/view.js";
import { Callout } from "../ui/blocks.js";
import { Form } from "../ui/form.js";
import { Input } from "../ui/inputs.js";
import { SpecEditor } from "./editor/spec.js";

export function EditModel({ entry, stored, query }) {
  const path = `models/${entry.name}`;
  // Edits of the latest version are kept under one name, and so outlive a colleague's save.
  const keptAs = `${path}@${query.get("version") ?? "latest"}`;
  const draft = useDraft({ spec: stored.spec, expected_version: entry.latest_version }, keptAs);
  const [newer, setNewer] = useState(null);

  async function save() {
    try {
      await post(`${path}/versions`, { ...draft.value, ...(newer && { expected_version: newer }) });
    } catch (error) {
      const latest = error.status === 409 && (await get(path)).latest_version;
      if (!latest || latest === (newer ?? draft.value.expected_version)) throw error;
      setNewer(latest);
      throw new Error(
        `Someone saved version ${latest} while you were editing, so yours is not saved yet. ` +
          "Your edits are kept while you look at theirs under Versions. " +
          "Saving on top does not merge the two.",
      );
    }
    draft.forget();
    go(link(path));
  }
  function discard() {
    if (!confirm("Discard your edits?")) return;
    draft.discard();
    setNewer(null);
  }
  const actions =
    draft.isChanged &&
    html`
      <button type="button" onClick=${discard}>Discard edits</button>
      <span class="note">Not saved yet</span>
    `;

  return html`
    <${Form}
      submit=${newer ? `Save on top of version ${newer}` : "Save as a new version"}
      onSubmit=${save}
      actions=${actions}>
      ${stored.version !== entry.latest_version &&
      html`
        <${Callout} tone="warn">
          You are editing version ${stored.version}. Saving makes it the latest, without the changes
          since.
        <//>
      `}
      <${SpecEditor} field=${draft.at("spec")} />
      <div class="row">
        <${Input} label="What changed, and why" field=${draft.at("message")} wide />
      </div>
    <//>
  `;
}

import { patch } from "../lib/api.js";
import { useDraft } from "../lib/draft.js";
import { TEXT, listOf } from "../lib/notations.js";
import { go } from "../lib/router.js";
import { html } from "../lib/view.js";
import { Card } from "../ui/blocks.js";
import { Form } from "../ui/form.js";
import { Check, Input } from "../ui/inputs.js";

const TAGS = listOf(TEXT);

/** What describes a model or a workload over all its versions. */
export function About({ section, entry, tabLink }) {
  const { description, tags, archived } = entry;
  const draft = useDraft({ description, tags, archived });
  async function save() {
    await patch(`${section}/${entry.name}`, { description: "", tags: [], ...draft.value });
    go(tabLink(""));
  }
  return html`
    <${Form} submit="Save" onSubmit=${save}>
      <${Card} title="Description and tags">
        <${Input} label="Description" field=${draft.at("description")} lines="3" />
        <${Input}
          label="Tags"
          hint="Separated by commas"
          field=${draft.at("tags")}
          notation=${TAGS} />
        <${Check}
          label="Archived: it leaves the lists and takes no new versions"
          field=${draft.at("archived")} />
      <//>
    <//>
  `;
}

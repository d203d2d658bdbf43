import { html } from "../lib/view.js";
import { Entries } from "../registry/entries.js";
import { Empty, Page } from "../ui/blocks.js";

export function WorkloadList() {
  return html`
    <${Page}
      title="Workloads"
      below="What was measured under load. A model's demands can be fitted to it."
      actions=${html`
        <a class="button primary" href="#/upload">Upload measurements</a>
      `}>
      <${Entries} section="workloads">
        <${Empty}>
          There are no workloads yet.${" "}
          <a href="#/upload">Upload</a>
          ${" "}a load test's log or a monitoring export to make one.
        <//>
      <//>
    <//>
  `;
}

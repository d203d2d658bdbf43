import { html } from "../lib/view.js";
import { Entries } from "../registry/entries.js";
import { Page } from "../ui/blocks.js";
import { Starts } from "./new.js";

export function ModelList() {
  return html`
    <${Page}
      title="Models"
      below="A model is a system's resources, and what each kind of request asks of them."
      actions=${html`
        <a class="button primary" href="#/new-model">New model</a>
      `}>
      <${Entries}
        section="models"
        whileFew=${html`
          <h2>Start a model of your own</h2>
          <${Starts} />
        `}>
        <p>There are no models yet.</p>
      <//>
    <//>
  `;
}

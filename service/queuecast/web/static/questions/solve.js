import { html } from "../lib/view.js";
import { isNetwork } from "../models/facts.js";
import { Check } from "../ui/inputs.js";
import { Objectives } from "./objectives.js";
import { Question } from "./question.js";

export function SolveForm(props) {
  const { spec } = props.stored;
  return html`
    <${Question}
      kind="run"
      title="How does it fare as it stands?"
      note="Solves the model once."
      submit="Solve"
      initial=${{}}
      ...${props}>
      ${(draft) => html`
        <${Objectives} field=${draft.at("objectives")} spec=${spec} />
        ${isNetwork(spec) &&
        html`
          <${Check}
            label="Also give each station's queue-length distribution"
            field=${draft.at("distributions")} />
        `}
      `}
    <//>
  `;
}

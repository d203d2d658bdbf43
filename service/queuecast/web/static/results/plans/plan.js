import { html } from "../../lib/view.js";
import { Callout, Warnings } from "../../ui/blocks.js";
import { Disclosure } from "../../ui/disclosure.js";
import { Accuracy, Solution } from "../solution.js";

/** A verdict and its caveats, then `children`, then the solution that they rest on. */
export function Plan({ result, good, verdict, reason, solutionIs, children }) {
  const solution = result.solution ?? result.baseline;
  return html`
    <${Callout} tone=${good ? "good" : "bad"}>
      <strong>${verdict}</strong>
      ${reason}
    <//>
    <${Warnings} warnings=${result.warnings} />
    ${solution &&
    !solution.exact &&
    html`
      <p class="note"><${Accuracy} solution=${solution} /></p>
    `}
    ${children}
    ${solution &&
    html`
      <${Disclosure} summary="The solution ${solutionIs}">
        <${Solution} solution=${solution} part=${result} />
      <//>
    `}
  `;
}

import { html, useState } from "../lib/view.js";

/** Folded away, and not drawn until it is first opened. */
export function Disclosure({ summary, open = false, children }) {
  const [startsOpen] = useState(open);
  const [seen, setSeen] = useState(open);
  return html`
    <details open=${startsOpen} onToggle=${() => setSeen(true)}>
      <summary>${summary}</summary>
      ${seen &&
      html`
        <div class="stack">${children}</div>
      `}
    </details>
  `;
}

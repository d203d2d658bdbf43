// The pieces that every view is built from.

import { useAction } from "../lib/loading.js";
import { MOMENT } from "../lib/quantities.js";
import { referenceLink } from "../lib/router.js";
import { html, useEffect } from "../lib/view.js";

export function Page({ title, above, below, actions, children }) {
  useEffect(() => {
    document.title = [title, above, "Queuecast"].filter(Boolean).join(" · ");
  }, [title, above]);
  return html`
    <div class="page-head">
      <div>
        ${above &&
        html`
          <p class="above">${above}</p>
        `}
        <h1>${title}</h1>
        ${below &&
        html`
          <div class="below">${below}</div>
        `}
      </div>
      ${actions &&
      html`
        <div class="actions">${actions}</div>
      `}
    </div>
    <div class="stack">${children}</div>
  `;
}

export function Card({ title, note, actions, children }) {
  return html`
    <section class="card" aria-label=${title}>
      ${title &&
      html`
        <header>
          <div>
            <h2>${title}</h2>
            ${note &&
            html`
              <p class="note">${note}</p>
            `}
          </div>
          ${actions &&
          html`
            <div class="actions">${actions}</div>
          `}
        </header>
      `}
      ${children}
    </section>
  `;
}

/** The few numbers that answer the question. Each item is [label, value, note], or false. */
export function Stats({ items }) {
  return html`
    <dl class="stats">
      ${items.filter(Boolean).map(
        ([label, value, note]) => html`
          <div>
            <dt>${label}</dt>
            <dd>
              <strong>${value}</strong>
              ${note &&
              html`
                <span class="note">${note}</span>
              `}
            </dd>
          </div>
        `,
      )}
    </dl>
  `;
}

/** `tone` is "good", "bad", "warn" or "accent". The words always say as much as the colour. */
export const Tag = ({ tone = "", children }) => html`
  <span class="tag ${tone}">${children}</span>
`;

export const Callout = ({ tone = "", children }) => html`
  <div class="callout ${tone}">${children}</div>
`;

export const Empty = ({ children }) => html`
  <div class="empty">${children}</div>
`;

export const When = ({ at }) => html`
  <time datetime=${at} title=${at}>${MOMENT.format(at)}</time>
`;

export const Reference = ({ section, to }) =>
  to &&
  html`
    <a href=${referenceLink(section, to)}>${to}</a>
  `;

export function Warnings({ warnings }) {
  const all = [...new Set(warnings.map(({ detail }) => detail))];
  // A sweep repeats a solution's warning for each of its curves, after a few words on where.
  const details = all.filter(
    (detail) => !all.some((other) => other !== detail && detail.endsWith(`: ${other}`)),
  );
  if (!details.length) return null;
  return html`
    <${Callout} tone="warn">
      <strong>${details.length > 1 ? "Warnings" : "Warning"}</strong>
      <ul>
        ${details.map(
          (detail) => html`
            <li>${detail}</li>
          `,
        )}
      </ul>
    <//>
  `;
}

export function Problem({ error, children }) {
  if (!error) return null;
  const others = (error.faults ?? []).filter(({ detail }) => !error.message.includes(detail));
  return html`
    <div class="callout bad" role="alert">
      <p>${error.message}</p>
      ${others.length > 0 &&
      html`
        <ul>
          ${others.map(
            ({ pointer, detail }) => html`
              <li>
                <code>${pointer}</code>
                ${" "}${detail}
              </li>
            `,
          )}
        </ul>
      `}
      ${children}
    </div>
  `;
}

/** Shows what `useLoad` gave: its child is a function of the data. */
export function Loaded({ from: { data, error, reload }, children }) {
  return html`
    <${Problem} error=${error}><button type="button" onClick=${reload}>Try again</button><//>
    ${data !== undefined
      ? children(data)
      : !error &&
        html`
          <p class="loading" role="status">Loading…</p>
        `}
  `;
}

/** A button whose work takes time and may fail. With `confirm`, it asks that first. */
export function Action({ work, confirm, children, ...attributes }) {
  const { run, busy, error } = useAction();
  const start = () => (!confirm || window.confirm(confirm)) && run(work);
  return html`
    <button type="button" aria-busy=${busy} onClick=${start} ...${attributes}>${children}</button>
    <${Problem} error=${error} />
  `;
}

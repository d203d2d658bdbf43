import { useDraft } from "../lib/draft.js";
import { askForKey, currentKey, forgetKey, keepKey, onKeyWanted } from "../lib/key.js";
import { html, useLayoutEffect, useRef, useState } from "../lib/view.js";
import { Problem } from "./blocks.js";
import { Form } from "./form.js";
import { Check, Input } from "./inputs.js";

const SECRET = {
  show: String,
  read(text) {
    if (/^[!-~]+$/.test(text.trim())) return text.trim();
    throw new Error("A key has no spaces or accents. Paste it as it was printed.");
  },
};

/** Opens when a request is refused for want of a key, and on request to change the key. */
export function KeyButton() {
  const [question, setQuestion] = useState(null);
  useLayoutEffect(() => onKeyWanted(setQuestion), []);
  function close(given) {
    setQuestion(null);
    question.answer(given);
  }
  return html`
    ${currentKey() &&
    html`
      <button class="quiet" onClick=${() => askForKey({ refused: false })}>Change key</button>
    `}
    ${question &&
    html`
      <${KeyDialog} refused=${question.refused} onClose=${close} />
    `}
  `;
}

function KeyDialog({ refused, onClose }) {
  const dialog = useRef(null);
  const draft = useDraft({});
  useLayoutEffect(() => dialog.current.showModal(), []);

  function use() {
    keepKey(draft.value.key, draft.value);
    dialog.current.close("given");
  }
  function forget() {
    forgetKey();
    sessionStorage.clear();
    location.reload();
  }
  const actions = html`
    <button type="button" onClick=${() => dialog.current.close()}>Cancel</button>
    ${currentKey() &&
    html`
      <button type="button" class="quiet" onClick=${forget}>Forget my key</button>
    `}
  `;

  return html`
    <dialog
      ref=${dialog}
      aria-labelledby="key-title"
      onClose=${({ target }) => onClose(target.returnValue === "given")}>
      <${Form} submit="Use this key" onSubmit=${use} actions=${actions}>
        <h2 id="key-title">This service needs an API key</h2>
        <p class="note">
          Its operator makes one with${" "}
          <code>queuecast keys create NAME</code>
          .
        </p>
        <${Problem} error=${refused && new Error("That key is unknown or revoked.")} />
        <${Input}
          label="API key"
          type="password"
          field=${draft.at("key")}
          notation=${SECRET}
          required
          wide />
        <${Check} label="Remember it on this device" field=${draft.at("remember")} />
      <//>
    </dialog>
  `;
}

// The API key. It leaves the browser in the Authorization header only.

const ITEM = "queuecast.key";
let question = null;
let showDialog = () => {};

export const currentKey = () => sessionStorage.getItem(ITEM) ?? localStorage.getItem(ITEM);

export function forgetKey() {
  sessionStorage.removeItem(ITEM);
  localStorage.removeItem(ITEM);
}

export function keepKey(key, { remember }) {
  forgetKey();
  (remember ? localStorage : sessionStorage).setItem(ITEM, key);
}

/** Resolves to whether the user gave a key. Requests that are refused together ask once. */
export function askForKey({ refused }) {
  question ??= new Promise((answer) => showDialog({ refused, answer })).finally(() => {
    question = null;
  });
  return question;
}

export function onKeyWanted(listener) {
  showDialog = listener;
}

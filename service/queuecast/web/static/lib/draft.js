// A form edits the API's own document in place, so the fields that it does not show are kept.

import { useState } from "./view.js";

/** A station may be called "constructor", so inherited properties must not count. */
export const own = (node, key) =>
  node != null && Object.hasOwn(node, key) ? node[key] : undefined;

function withValue(node, [key, ...rest], value) {
  if (key === undefined) return value;
  const child = withValue(own(node, key), rest, value);
  if (Array.isArray(node))
    return child === undefined ? node.toSpliced(key, 1) : node.with(key, child);
  const copy = { ...node, [key]: child };
  if (child === undefined) delete copy[key];
  return copy;
}

/** One place in a draft, which an input reads and writes. */
class Field {
  constructor(store, path = []) {
    Object.assign(this, { store, path });
  }

  get value() {
    return this.path.reduce(own, this.store.value);
  }

  /** The fields of a list's items. */
  get items() {
    return (this.value ?? []).map((_, position) => this.at(position));
  }

  /** As the API's errors point to it. */
  get pointer() {
    return this.path
      .map((key) => `/${String(key).replaceAll("~", "~0").replaceAll("/", "~1")}`)
      .join("");
  }

  at(...keys) {
    return new Field(this.store, [...this.path, ...keys]);
  }

  set(value) {
    this.store.write(withValue(this.store.value, this.path, value));
  }

  push(item) {
    this.set([...(this.value ?? []), item]);
  }

  remove() {
    this.set(undefined);
  }
}

class Draft extends Field {
  get isChanged() {
    return JSON.stringify(this.value) !== JSON.stringify(this.store.initial);
  }

  /** Back to how it began. */
  discard() {
    this.set(this.store.initial);
  }

  /** Once it is saved, it should not come back. */
  forget() {
    sessionStorage.removeItem(this.store.item);
  }
}

/** With `keptAs`, the draft outlives a reload or a visit to another view, in this tab. */
export function useDraft(initial, keptAs) {
  const [, redraw] = useState(null);
  const [draft] = useState(() => {
    const item = keptAs && `queuecast.draft.${keptAs}`;
    return new Draft({
      item,
      initial,
      value: (item && JSON.parse(sessionStorage.getItem(item))) ?? initial,
      write(value) {
        this.value = value;
        redraw({});
        if (item) keep(item, value, initial);
      },
    });
  });
  return draft;
}

function keep(item, value, initial) {
  const text = JSON.stringify(value);
  sessionStorage.removeItem(item);
  try {
    if (text !== JSON.stringify(initial)) sessionStorage.setItem(item, text);
  } catch {
    // Too large for the browser to keep. It still lives as long as its view.
  }
}

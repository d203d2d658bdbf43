// Templates. What goes into ${...} becomes a text node or an attribute's value, never markup.

import htm from "htm";
import { h } from "preact";

export { createContext } from "preact";
export * from "preact/hooks";
export const html = htm.bind(h);

// Templates. What goes into ${...} becomes a text node or an attribute's value, never markup.
// A line break beside a tag or a ${...} is dropped, so a space there is written ${" "}.

import htm from "htm";
import { h } from "preact";

export { createContext } from "preact";
export * from "preact/hooks";
export const html = htm.bind(h);

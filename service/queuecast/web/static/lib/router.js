// Addresses live after the #, so that any of them can be shared and the server needs to know none.

import { useEffect, useState } from "./view.js";

/** "?a=1&b=2", without what is empty. A list repeats its name. */
export function queryString(query = {}) {
  const pairs = Object.entries(query).flatMap(([name, values]) =>
    [values].flat().flatMap((value) => (value == null || value === "" ? [] : [[name, value]])),
  );
  return pairs.length ? `?${new URLSearchParams(pairs)}` : "";
}

export const link = (path, query) => `#/${path}${queryString(query)}`;

/** The link to a reference like "orders-db@3", in "models" or "workloads". */
export function referenceLink(section, reference, tab, query) {
  const [name, version] = reference.split("@");
  return link([section, name, tab].filter(Boolean).join("/"), { version, ...query });
}

export function go(address) {
  if (address === location.hash) dispatchEvent(new Event("hashchange"));
  else location.hash = address;
}

function currentRoute(visit) {
  const [, path, query] = location.hash.match(/^#?\/?([^?]*)(.*)$/s);
  return { path, query: new URLSearchParams(query), visit };
}

export function useRoute() {
  const [route, setRoute] = useState(() => currentRoute(0));
  useEffect(() => {
    const follow = () => setRoute(({ visit }) => currentRoute(visit + 1));
    addEventListener("hashchange", follow);
    return () => removeEventListener("hashchange", follow);
  }, []);
  return route;
}

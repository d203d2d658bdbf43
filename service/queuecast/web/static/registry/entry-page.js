// The frame of one model or workload: its name, the version in view, and its tabs.

import { get, getVersion } from "../lib/api.js";
import { useLoad } from "../lib/loading.js";
import { link } from "../lib/router.js";
import { html } from "../lib/view.js";
import { Empty, Loaded, Page, Tag } from "../ui/blocks.js";
import { Aliases } from "./entries.js";

/**
 * `tabsFor(stored)` gives groups of tabs as {heading: [[id, label, View]]}. Each view gets
 * {section, entry, stored, reference, query, tabLink, reload}.
 */
export function EntryPage({ section, name, tab = "", route, describe, tabsFor }) {
  const version = route.query.get("version");
  const loaded = useLoad(async () => {
    const entry = await get(`${section}/${name}`);
    const stored = await getVersion(section, `${name}@${version ?? "latest"}`);
    // The tab comes with the data, so that a form never starts from another version's.
    return { entry, stored, tab, route };
  }, [route]);

  return html`
    <${Loaded} from=${loaded}>
      ${({ entry, stored, tab, route }) => {
        const groups = tabsFor(stored);
        const [, , View] =
          Object.values(groups)
            .flat()
            .find(([id]) => id === tab) ?? [];
        const tabLink = (id, query) =>
          link([section, name, id].filter(Boolean).join("/"), { version, ...query });
        const isOld = stored.version !== entry.latest_version;
        const below = html`
          <span>${describe(stored)}, version ${stored.version}</span>
          ${isOld &&
          html`
            <span>
              <${Tag} tone="warn">Not the latest<//>
              ${" "}
              <a href=${link(`${section}/${name}`)}>Go to version ${entry.latest_version}</a>
            </span>
          `}
          ${entry.archived &&
          html`
            <${Tag} tone="warn">Archived<//>
          `}
          <span><${Aliases} aliases=${entry.aliases} /></span>
        `;
        const reference = `${name}@${stored.version}`;

        return html`
          <${Page} title=${name} below=${below}>
            <div class="with-tabs">
              <nav class="tabs" aria-label="Views of ${name}">
                ${Object.entries(groups).map(
                  ([heading, tabs]) => html`
                    <p>${heading}</p>
                    ${tabs.map(
                      ([id, label]) => html`
                        <a href=${tabLink(id)} aria-current=${id === tab && "page"}>${label}</a>
                      `,
                    )}
                  `,
                )}
              </nav>
              <div class="stack" key=${route.visit}>
                ${View
                  ? html`
                      <${View}
                        ...${{ section, entry, stored, reference, tabLink }}
                        query=${route.query}
                        reload=${loaded.reload} />
                    `
                  : html`
                      <${Empty}>There is no such view of ${name}. Choose one from the list.<//>
                    `}
              </div>
            </div>
          <//>
        `;
      }}
    <//>
  `;
}

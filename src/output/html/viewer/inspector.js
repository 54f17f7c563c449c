// The card that tells an element's facts and where each came from.

import { make, one, word } from "./dom.js";
import { isEmpty, middle, plus } from "./space.js";

const MOST_RELATED = 8;

/**
 * @param {import("./scene.js").Scene} scene
 * @param {import("./scene.js").Item | undefined} item With none, the card closes.
 * @param {import("./findings.js").Finding[]} related
 * @returns {void}
 */
export function inspect(scene, item, related = []) {
  const card = one("#inspector", HTMLElement);
  card.hidden = !item;
  if (!item) return;
  const centre = isEmpty(item.box) ? "" : `(${plus(middle(item.box), scene.data.origin).map((part) => part.toFixed(2)).join(", ")}) m`;
  const identity = [["GlobalId", item.guid], [word("system"), item.system], [word("storey"), item.storey], [word("centre"), centre], [word("record"), item.record]];
  /** @type {(tag: "td" | "th", cells: string[]) => HTMLElement} */
  const row = (tag, cells) => {
    const nodes = cells.map((cell) => make(tag, "", cell));
    nodes[1].colSpan = 4 - cells.length;
    return make("tr", "", ...nodes);
  };
  const links = related.slice(0, MOST_RELATED).map((finding) => {
    const link = make("button", `link ${finding.status}`, make("span", "number", String(finding.number)), finding.message);
    link.dataset.finding = String(finding.number);
    return link;
  });
  const rows = [...scene.facts(item), ...identity.filter(([, value]) => value)].map((cells) => row("td", cells));
  const table = make("table", "", row("th", ["fact", "value", "origin"].map(word)), ...rows);
  one("div", HTMLElement, card).replaceChildren(make("p", "quiet", item.noun), make("h3", "", item.name), ...links, table);
}

// The list of findings: its filters, its paging, and the one that is open.

import { all, one } from "./dom.js";
import { minus } from "./space.js";

/**
 * @typedef {object} Finding
 * @property {number} number
 * @property {string} status
 * @property {string} message
 * @property {HTMLElement} node
 * @property {import("./scene.js").Item[]} items
 * @property {number[] | undefined} point
 */

const PAGE = 100;

/**
 * Whether a row gets through a form of filters: tick boxes named by status, lists named by `data-` attribute, and words.
 * @param {HTMLFormElement} form
 * @returns {(row: HTMLElement) => boolean}
 */
export function sieveOf(form) {
  const statuses = new Set(all(":checked", HTMLInputElement, form).map((box) => box.name));
  const lists = all("select", HTMLSelectElement, form).filter((list) => list.value);
  const sought = one("[name=words]", HTMLInputElement, form).value.toLowerCase().split(/\s+/).filter(Boolean);
  return (row) =>
    statuses.has(row.dataset.status ?? "") &&
    lists.every((list) => row.dataset[list.name] === list.value) &&
    sought.every((text) => row.textContent?.toLowerCase().includes(text));
}

export class FindingList {
  /** @param {import("./scene.js").Scene | undefined} scene */
  constructor(scene) {
    /** @type {(text?: string) => number[]} */
    const numbers = (text) => (text ? text.split(" ").map(Number) : []);
    /** @type {Finding[]} */
    this.all = all(".finding", HTMLElement).map((node, i) => ({
      number: i + 1,
      status: node.dataset.status ?? "",
      message: one(".message", HTMLElement, node).textContent ?? "",
      node,
      items: scene?.find(numbers(node.dataset.elements)) ?? [],
      point: scene && node.dataset.point ? minus(numbers(node.dataset.point), scene.data.origin) : undefined,
    }));
    this.matching = this.all;
    this.limit = PAGE;
    /** @type {Finding | undefined} */
    this.opened = undefined;
    /** @type {() => void} */
    this.onFilter = () => {};
    this.form = all("#finding-filters", HTMLFormElement)[0];
    if (!this.form) return;
    this.form.addEventListener("input", () => this.filter());
    one("#more-findings", HTMLElement).addEventListener("click", () => this.list(this.limit + 2 * PAGE));
    this.list(PAGE);
  }

  /** @returns {void} */
  filter() {
    const passes = sieveOf(this.form);
    this.matching = this.all.filter((finding) => passes(finding.node));
    this.list(PAGE);
    this.onFilter();
  }

  /**
   * @param {number} limit
   * @returns {void}
   */
  list(limit) {
    const listed = new Set(this.matching.filter((finding, i) => i < limit || finding === this.opened));
    this.limit = limit;
    for (const finding of this.all) finding.node.classList.toggle("listed", listed.has(finding));
    one("#more-findings", HTMLElement).hidden = listed.size === this.matching.length;
    one("#no-match", HTMLElement).hidden = listed.size > 0;
    one("[name=matching]", HTMLElement, this.form).textContent = `${this.matching.length} / ${this.all.length}`;
  }

  /**
   * @param {Finding | undefined} finding With none, the open one closes.
   * @returns {void}
   */
  open(finding) {
    for (const each of [this.opened, finding]) {
      each?.node.classList.toggle("open", each === finding);
      each?.node.firstElementChild?.setAttribute("aria-expanded", String(each === finding));
    }
    this.opened = finding;
    if (!finding) return;
    if (!this.matching.includes(finding)) this.only("");
    this.list(this.limit);
    finding.node.scrollIntoView({ block: "nearest" });
  }

  /**
   * Clears the filters, and searches for some words.
   * @param {string} text
   * @returns {void}
   */
  only(text) {
    if (!this.form) return;
    this.form.reset();
    one("[name=words]", HTMLInputElement, this.form).value = text;
    this.filter();
  }
}

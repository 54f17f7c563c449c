// Typed access to the page. Text only ever enters it as text nodes.

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} within
 * @returns {T[]}
 */
export function all(selector, type, within = document) {
  return /** @type {T[]} */ ([...within.querySelectorAll(selector)].filter((node) => node instanceof type));
}

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} within
 * @returns {T}
 */
export function one(selector, type, within = document) {
  const node = within.querySelector(selector);
  if (node instanceof type) return node;
  throw new Error(`the page has no ${selector}`);
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function make(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

/**
 * A phrase in the report's language.
 * @param {string} key
 * @returns {string}
 */
export function word(key) {
  return document.getElementById("words")?.dataset[key] ?? key;
}

/**
 * The value of the nearest `data-` attribute of that name at or above an event's target.
 * @param {Event} event
 * @param {string} name
 * @param {string} tag
 * @returns {string | undefined}
 */
export function clicked(event, name, tag = "") {
  if (!(event.target instanceof Element)) return undefined;
  return event.target.closest(`${tag}[data-${name}]`)?.getAttribute(`data-${name}`) ?? undefined;
}

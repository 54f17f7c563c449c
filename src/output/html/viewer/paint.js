// Each element's colour in a colour mode, and the legend that explains it.

import { make, word } from "./dom.js";

/** @typedef {import("./scene.js").Item} Item */
/** @typedef {{colour: (item: Item) => number[], keys: [string, number[]][], scale?: {title: string, low: number, high: number}}} Scheme */

/** @type {Record<string, number[]>} */
export const COLOURS = {
  pipe: [38, 96, 158], nozzle: [16, 150, 136], valve: [45, 62, 84], vessel: [128, 146, 166], unchecked: [176, 183, 191],
  object: [218, 213, 200], zone: [120, 172, 220], room: [150, 162, 175], fabric: [128, 136, 146], slab: [128, 136, 146],
  door: [176, 150, 112], equipment: [208, 213, 219], device: [140, 170, 140], uncalculated: [190, 195, 201],
  body: [128, 196, 184], part: [160, 168, 214],
  error: [214, 58, 47], warning: [224, 146, 20], faulted: [214, 58, 47], unsprayed: [233, 196, 106], holes: [226, 74, 140], baseline: [110, 120, 132], waived: [110, 120, 132],
};
/** From low to high. It grows lighter all the way, so it reads in grey and with any colour vision. */
const RAMP = [[45, 42, 124], [44, 104, 160], [33, 156, 146], [122, 198, 84], [240, 208, 40]];
const SYSTEM_COLOURS = [[0, 114, 178], [230, 159, 0], [0, 158, 115], [204, 121, 167], [86, 180, 233], [213, 94, 0], [110, 90, 170], [130, 130, 40]];

/** @type {(colour: number[]) => string} */
export const css = (colour) => `rgb(${colour.join(",")})`;

/** @type {(share: number) => number[]} */
function ramp(share) {
  const place = Math.max(0, Math.min(1, share)) * (RAMP.length - 1);
  const below = Math.min(Math.floor(place), RAMP.length - 2);
  return RAMP[below].map((part, i) => part + (RAMP[below + 1][i] - part) * (place - below));
}

/** @type {(key: string) => [string, number[]]} */
export const keyOf = (key) => [word(key), COLOURS[key]];

/** @type {(shown: Item[], faults: Map<Item, string>) => Scheme} */
function byKind(shown, faults) {
  // A room or an object painted red would hide what is wrong on it.
  /** @type {(item: Item) => string} */
  const key = (item) => (["piping", "equipment", "doors"].includes(item.layer) && faults.get(item)) || item.role;
  const present = new Set(shown.map(key));
  const keys = ["pipe", "nozzle", "valve", "vessel", "object", "zone", "device", "unchecked", "error", "warning"].filter((each) => present.has(each));
  return { colour: (item) => COLOURS[key(item)], keys: keys.map(keyOf) };
}

/** @type {(shown: Item[], systems: string[]) => Scheme} */
function bySystem(shown, systems) {
  const colours = new Map(systems.map((system, i) => [system, SYSTEM_COLOURS[i % SYSTEM_COLOURS.length]]));
  const present = new Set(shown.map((item) => item.system));
  return {
    colour: (item) => (item.layer === "piping" ? (colours.get(item.system) ?? COLOURS.unchecked) : COLOURS[item.role]),
    keys: [...colours].filter(([system]) => present.has(system)).slice(0, 16),
  };
}

/** @type {(shown: Item[], figure: "pressure" | "velocity") => Scheme} */
function byFigure(shown, figure) {
  const values = shown.flatMap((item) => item[figure] ?? []);
  const [low, high] = [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];
  return {
    colour: (item) => {
      const value = item[figure];
      if (value === null) return COLOURS[item.layer === "piping" ? "uncalculated" : item.role];
      return ramp(high > low ? (value - low) / (high - low) : 0.5);
    },
    keys: shown.some((item) => item.layer === "piping" && item[figure] === null) ? [keyOf("uncalculated")] : [],
    scale: values.length ? { title: word(figure), low, high } : undefined,
  };
}

/**
 * @param {string} mode
 * @param {Item[]} shown
 * @param {Map<Item, string>} faults The severity of each element's worst finding.
 * @param {string[]} systems
 * @returns {Scheme}
 */
export function schemeOf(mode, shown, faults, systems) {
  if (mode === "pressure" || mode === "velocity") return byFigure(shown, mode);
  return mode === "system" ? bySystem(shown, systems) : byKind(shown, faults);
}

/** @type {(scheme: Scheme) => HTMLElement[]} */
export function legendOf({ keys, scale }) {
  /** @type {(className: string, background: string) => HTMLElement} */
  const swatch = (className, background) => {
    const node = make("i", className);
    node.style.background = background;
    return node;
  };
  const entries = keys.map(([label, colour]) => make("span", "", swatch("", css(colour)), label));
  if (!scale) return entries;
  const [low, high] = [scale.low, scale.high].map((value) => String(Number(value.toPrecision(4))));
  return [make("span", "scale", make("b", "", scale.title), low, swatch("ramp", `linear-gradient(90deg,${RAMP.map(css)})`), high), ...entries];
}

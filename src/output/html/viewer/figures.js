// The pictures in the printed report: the whole model, and plans of the storeys that were checked.

import { make, one, word } from "./dom.js";
import { legendOf } from "./paint.js";

const MOST_PLANS = 12;

/**
 * They show every finding, whatever is filtered or chosen on screen.
 * @param {import("./viewer.js").Viewer} viewer
 * @param {import("./findings.js").Finding[]} findings
 * @returns {void}
 */
export function drawFigures(viewer, findings) {
  const { camera, scene } = viewer;
  const before = { settings: viewer.settings, findings: viewer.findings, finding: viewer.finding };
  const { pose } = camera;
  /** @type {(items: import("./scene.js").Item[]) => string[]} */
  const storeysOf = (items) => items.map((item) => scene.planOf[item.index]);
  const wanted = new Set(storeysOf([...findings.flatMap((finding) => finding.items), ...scene.items.filter((item) => item.role === "nozzle")]));
  const first = [...wanted].filter(Boolean).slice(0, MOST_PLANS);
  const figures = ["", ...scene.data.storeys.filter((storey) => first.includes(storey))].map((storey) => {
    const hidden = new Set(["chosen", "chosenOutline", "cones", ...(storey ? ["slabs"] : [])]);
    Object.assign(viewer, { settings: { plan: Boolean(storey), storey, system: "", colour: "kind", hidden }, findings, finding: undefined });
    const scheme = viewer.repaint();
    viewer.resize(800, 440, 2);
    camera.pose = viewer.home();
    viewer.draw([1, 1, 1]);
    // A canvas, since an image might not be decoded before the page is printed.
    const copy = Object.assign(make("canvas", ""), { width: viewer.canvas.width, height: viewer.canvas.height });
    for (const source of [viewer.canvas, viewer.overlay]) copy.getContext("2d")?.drawImage(source, 0, 0);
    return make("figure", "", copy, make("div", "legend", ...legendOf(scheme)), make("figcaption", "", storey ? word("plan") + storey : word("overview")));
  });
  one("#figures", HTMLElement).replaceChildren(...figures);
  Object.assign(viewer, before);
  camera.pose = pose;
  viewer.repaint();
}

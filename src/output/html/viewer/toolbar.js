// The controls above the 3D view.

import { one } from "./dom.js";

/** @type {Record<string, string[]>} The layers that each tick box shows. */
const SWITCHES = {
  rooms: ["rooms", "holes"], fabric: ["fabric", "slabs", "doors"], equipment: ["equipment"], cones: ["cones"],
  surfaces: ["body", "part"], patches: ["faulted", "unsprayed"], pins: ["pins"],
};

export class Toolbar {
  /** @param {import("./viewer.js").Viewer} viewer */
  constructor(viewer) {
    const { scene, marks, systems } = viewer;
    this.viewer = viewer;
    this.form = one("#toolbar", HTMLFormElement);
    this.view = one("[name=view]", HTMLSelectElement, this.form);
    this.colour = one("[name=colour]", HTMLSelectElement, this.form);
    this.system = one("[name=system]", HTMLSelectElement, this.form);
    for (const storey of scene.data.storeys) this.view.add(new Option(this.view.dataset.plan + storey, `plan ${storey}`));
    if (scene.data.storeys.length === 1) this.view.remove(1);
    for (const system of systems) this.system.add(new Option(system, system));
    this.system.hidden = systems.length < 2;
    const present = new Set([...scene.items.map((item) => item.layer), ...Object.entries(marks).flatMap(([layer, pieces]) => (pieces.length ? layer : []))]);
    if (viewer.findings.length) present.add("pins");
    for (const [name, layers] of Object.entries(SWITCHES)) this.box(name).closest("label")?.toggleAttribute("hidden", !layers.some((layer) => present.has(layer)));
    one("#remark", HTMLElement).textContent = scene.data.remark;
    one("[name=home]", HTMLElement, this.form).addEventListener("click", () => viewer.fly(viewer.home()));
    this.form.addEventListener("change", ({ target }) => {
      this.apply();
      if (target === this.view || target === this.system) viewer.fly(viewer.home(), target === this.view || undefined);
    });
    this.apply();
  }

  /** @type {(name: string) => HTMLInputElement} */
  box = (name) => one(`[name=${name}]`, HTMLInputElement, this.form);

  /** @returns {void} */
  apply() {
    const plan = this.view.value !== "3d";
    const hidden = new Set(Object.entries(SWITCHES).flatMap(([name, layers]) => (this.box(name).checked ? [] : layers)));
    if (plan) hidden.add("slabs");
    this.viewer.settings = { plan, storey: this.view.value.slice("plan ".length), system: this.system.value, colour: this.colour.value, hidden };
    this.viewer.repaint();
  }

  /**
   * Changes storey or system, if that is what it takes to see an element.
   * @param {import("./scene.js").Item | undefined} item
   * @returns {void}
   */
  reveal(item) {
    if (!item || this.viewer.holds(item)) return;
    const storey = this.viewer.scene.planOf[item.index];
    if (this.viewer.settings.storey) this.view.value = storey ? `plan ${storey}` : "3d";
    if (item.layer === "piping" && this.system.value !== item.system) this.system.value = "";
    this.apply();
  }
}

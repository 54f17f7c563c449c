// The 3D view: what it shows, what is chosen, and the flights between places.

import { between, Camera, HOME_ANGLES } from "./camera.js";
import { one } from "./dom.js";
import { annotate } from "./overlay.js";
import { keyOf, legendOf, schemeOf } from "./paint.js";
import { PALETTE_WIDTH, Renderer } from "./renderer.js";
import { around, emptyBox, include, isEmpty, middle, minus, norm } from "./space.js";

/** @typedef {import("./scene.js").Item} Item */
/** @typedef {import("./findings.js").Finding} Finding */
/** @typedef {{plan: boolean, storey: string, system: string, colour: string, hidden: Set<string>}} Settings */

const FLIGHT_MS = 550;
/** How much of its surroundings is shown round a small element, in metres. */
const ELBOW_ROOM = 1.2;

export class Viewer {
  /**
   * Throws where there is no WebGL 2.
   * @param {import("./scene.js").Scene} scene
   */
  constructor(scene) {
    this.scene = scene;
    this.canvas = one("#model", HTMLCanvasElement);
    this.overlay = one("#overlay", HTMLCanvasElement);
    this.marks = scene.marks();
    this.systems = [...new Set(scene.items.filter((item) => item.layer === "piping" && item.system).map((item) => item.system))];
    const whole = around(scene.items.map((item) => item.box));
    this.camera = new Camera(isEmpty(whole) ? 10 : Math.max(10, whole.max[2] - whole.min[2], norm(minus(whole.max, whole.min)) / 10));
    /** @type {Settings} */
    this.settings = { plan: false, storey: "", system: "", colour: "kind", hidden: new Set() };
    /** @type {Finding[]} Those that the filters let through. */
    this.findings = [];
    /** @type {Finding | undefined} */
    this.finding = undefined;
    /** @type {Item[]} */
    this.shown = [];
    /** @type {Item[]} */
    this.rooms = [];
    /** @type {Finding[]} */
    this.pinned = [];
    /** @type {import("./overlay.js").Spot[]} */
    this.spots = [];
    /** @type {{from: Camera["pose"], to: Camera["pose"], start: number} | undefined} */
    this.flight = undefined;
    this.isDue = false;
    this.renderer = this.load();
    this.canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
    this.canvas.addEventListener("webglcontextrestored", () => {
      this.renderer = this.load();
      this.repaint();
    });
    new ResizeObserver(this.redraw).observe(this.canvas);
  }

  /** @returns {Renderer} */
  load() {
    const gl = this.canvas.getContext("webgl2", { alpha: false, preserveDrawingBuffer: true });
    if (!gl) throw new Error("no WebGL 2");
    const renderer = new Renderer(gl);
    const { items } = this.scene;
    for (const layer of new Set(items.map((item) => item.layer))) renderer.setLayer(layer, items.flatMap((item) => (item.layer === layer ? item.pieces : [])));
    for (const [layer, pieces] of Object.entries(this.marks)) renderer.setLayer(layer, pieces);
    return renderer;
  }

  /**
   * Layers aside, whether the storey and system in view hold it.
   * @type {(item: Item) => boolean}
   */
  holds = (item) => {
    const { storey, system } = this.settings;
    return (!storey || this.scene.planOf[item.index] === storey) && (!system || item.layer !== "piping" || item.system === system);
  };

  /**
   * Takes up changed settings or findings.
   * @returns {import("./paint.js").Scheme}
   */
  repaint() {
    const { colour, hidden, plan, storey, system } = this.settings;
    this.camera.plan = plan;
    this.shown = this.scene.items.filter(this.holds);
    this.rooms = hidden.has("rooms") ? [] : this.shown.filter((item) => item.layer === "rooms");
    const isInView = (/** @type {Finding} */ finding) => (finding.items.length ? finding.items.some(this.holds) : !storey && !system);
    this.pinned = hidden.has("pins") ? [] : this.findings.filter(isInView);
    /** @type {Map<Item, string>} */
    const faults = new Map();
    for (const status of ["warning", "error"]) {
      for (const finding of this.findings) if (finding.status === status) finding.items.forEach((item) => faults.set(item, status));
    }
    const scheme = schemeOf(colour, this.shown, faults, this.systems);
    const marks = /** @type {const} */ (["body", "part", "faulted", "unsprayed", "holes"]).filter((mark) => !hidden.has(mark) && this.marks[mark].some((piece) => this.holds(piece.item)));
    scheme.keys.push(...marks.map(keyOf));
    const colours = new Uint8Array(4 * PALETTE_WIDTH * Math.ceil(this.scene.items.length / PALETTE_WIDTH));
    for (const item of this.shown) colours.set([...scheme.colour(item), 255], 4 * item.index);
    this.renderer.setPalette(colours);
    one("#legend", HTMLElement).replaceChildren(...legendOf(scheme));
    this.redraw();
    return scheme;
  }

  /** @type {(width: number, height: number, density: number) => void} */
  resize = (width, height, density) => {
    Object.assign(this.camera, { width, height });
    const size = { width: Math.round(width * density), height: Math.round(height * density) };
    for (const canvas of [this.canvas, this.overlay]) if (canvas.width !== size.width || canvas.height !== size.height) Object.assign(canvas, size);
  };

  /** @type {() => void} */
  measure = () => this.resize(this.canvas.clientWidth || 600, this.canvas.clientHeight || 400, Math.min(2, devicePixelRatio));

  /** @type {(background: number[]) => void} */
  draw = (background) => {
    this.renderer.draw(this.camera, this.settings.hidden, background);
    const pen = /** @type {CanvasRenderingContext2D} */ (this.overlay.getContext("2d"));
    pen.resetTransform();
    pen.clearRect(0, 0, this.overlay.width, this.overlay.height);
    const pins = this.pinned.flatMap(({ number, status, point }) => (point ? { number, status, point, chosen: number === this.finding?.number } : []));
    this.spots = annotate(pen, this.camera, this.rooms, pins);
  };

  /**
   * Frames are drawn only when something has changed.
   * @type {() => void}
   */
  redraw = () => {
    if (this.isDue) return;
    this.isDue = true;
    this.canvas.setAttribute("aria-busy", "true");
    requestAnimationFrame(() => {
      this.isDue = false;
      if (this.flight) {
        const time = Math.min(1, (performance.now() - this.flight.start) / FLIGHT_MS);
        this.camera.pose = between(this.flight.from, this.flight.to, time * time * (3 - 2 * time));
        if (time === 1) this.flight = undefined;
      }
      this.measure();
      this.draw([0.957, 0.965, 0.973]);
      if (this.flight) this.redraw();
      else this.canvas.setAttribute("aria-busy", "false");
    });
  };

  /** @type {(to: Camera["pose"], atOnce?: boolean) => void} */
  fly = (to, atOnce = matchMedia("(prefers-reduced-motion: reduce)").matches) => {
    this.flight = atOnce ? undefined : { from: this.camera.pose, to, start: performance.now() };
    if (atOnce) this.camera.pose = to;
    this.redraw();
  };

  /** @returns {Camera["pose"]} One that shows what was checked, or failing that all that there is. */
  home() {
    /** @type {(roles: string[]) => import("./space.js").Box} */
    const boxOf = (roles) => around(this.shown.flatMap((item) => (roles.includes(item.role) ? item.box : [])));
    /** @type {(box: import("./space.js").Box) => number} */
    const span = (box) => norm(minus(box.max, box.min));
    const checked = boxOf(["pipe", "nozzle", "valve", "vessel", ...(this.settings.system ? [] : ["zone", "object"])]);
    const withRooms = around([checked, boxOf(["room", "zone"])]);
    const boxes = [span(withRooms) < 1.5 * span(checked) ? withRooms : checked, around(this.shown.map((item) => item.box))];
    return this.camera.fitting(boxes.find((box) => !isEmpty(box)) ?? include(emptyBox(), [0, 0, 0], 5), HOME_ANGLES);
  }

  /** @type {(items: Item[], finding?: Finding) => void} */
  choose = (items, finding) => {
    const pieces = items.flatMap((item) => [item, ...item.parts]).flatMap((item) => item.pieces);
    const isSmall = (/** @type {import("./scene.js").Piece} */ piece) => ["piping", "equipment", "doors"].includes(piece.item.layer);
    this.finding = finding;
    this.renderer.setLayer("chosen", pieces.filter(isSmall));
    this.renderer.setLayer("chosenOutline", pieces.filter((piece) => !isSmall(piece)));
    this.redraw();
  };

  /** @type {(items: Item[], point?: number[]) => void} */
  visit = (items, point) => {
    const box = around(items.flatMap((item) => [item, ...item.parts]).map((item) => item.box));
    if (point) include(box, point);
    if (isEmpty(box)) return;
    const angles = { ...this.camera.pose };
    // A patch on the far side of an object is looked at from its own side.
    const object = items.find((item) => item.layer === "objects" && !isEmpty(item.box));
    const [x, y] = point && object ? minus(point, middle(object.box)) : [0, 0];
    if (Math.hypot(x, y) > 0.3) angles.yaw = Math.atan2(y, x) + 0.3;
    this.measure();
    this.fly(this.camera.fitting(include(box, middle(box), ELBOW_ROOM), angles));
  };
}

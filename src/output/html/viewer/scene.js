// Reads the data that scene.rs wrote.

import { shapeOf, tube, turned } from "./shapes.js";
import { around, corners, emptyBox, frameAlong, include, isEmpty, middle, minus, plus, scaled, transform } from "./space.js";

/** @typedef {import("./space.js").Box} Box */
/** @typedef {{shape: import("./shapes.js").Shape, frame: number[], item: Item}} Piece */
/**
 * @typedef {object} Item An element of the model.
 * @property {number} index
 * @property {string} guid
 * @property {string} name
 * @property {string} noun
 * @property {string} role
 * @property {string} layer
 * @property {string} storey
 * @property {string} system
 * @property {string} record
 * @property {number | null} pressure
 * @property {number | null} velocity
 * @property {Box} box
 * @property {Piece[]} pieces
 * @property {Item[]} parts
 */
/** @typedef {{element: number, layer: string, fact: string[], points: number[], triangles: number[]}} Surface A protected one. */
/**
 * @typedef {object} Data
 * @property {number[]} origin
 * @property {string[]} strings
 * @property {Record<"id" | "name" | "noun" | "role" | "storey" | "system" | "file" | "line", number[]>
 *   & Record<"pressure" | "velocity", (number | null)[]> & {guid: string[], facts: number[][]}} elements
 * @property {number[][]} wholes
 * @property {string[]} storeys
 * @property {{meshes: {points: number[], triangles: number[]}[], turns: number[][], placed: number[], tubes: number[]}} shapes
 * @property {Record<"cones" | "faulted" | "unsprayed", number[]> & {surfaces: Surface[]}} spray
 * @property {{room: number, corners: number[]}[]} holes
 * @property {string} remark
 */

const STEP = 1e-4;
/** @type {Record<string, string>} Any other role is piping. */
const LAYER_OF = {
  room: "rooms", zone: "rooms", fabric: "fabric", slab: "slabs", door: "doors", equipment: "equipment", device: "equipment", object: "objects",
};

/** @type {(numbers: number[], width: number) => number[][]} */
const records = (numbers, width) => Array.from({ length: numbers.length / width }, (_, i) => numbers.slice(i * width, (i + 1) * width));
/** @type {(numbers: number[], from?: number) => number[]} */
const metres = (numbers, from = 0) => scaled(numbers.slice(from, from + 3), STEP);

export class Scene {
  /** @param {Data} data */
  constructor(data) {
    const { elements, strings } = data;
    this.data = data;
    /** @type {Item[]} */
    this.items = elements.guid.map((guid, index) => ({
      index,
      guid,
      name: strings[elements.name[index]],
      noun: strings[elements.noun[index]],
      role: strings[elements.role[index]],
      layer: LAYER_OF[strings[elements.role[index]]] ?? "piping",
      storey: strings[elements.storey[index]],
      system: strings[elements.system[index]],
      record: `${strings[elements.file[index]]}:${elements.line[index]}`,
      pressure: elements.pressure[index],
      velocity: elements.velocity[index],
      box: emptyBox(),
      pieces: [],
      parts: [],
    }));
    this.byId = new Map(elements.id.map((id, index) => [id, this.items[index]]));
    for (const [whole, ...parts] of data.wholes) this.find([whole]).forEach((item) => (item.parts = this.find(parts)));
    this.readBodies();
    /** The storey on whose plan each element is. */
    this.planOf = this.settleStoreys();
  }

  /**
   * @param {number[]} ids
   * @returns {Item[]}
   */
  find(ids) {
    return ids.flatMap((id) => this.byId.get(id) ?? []);
  }

  /**
   * @param {Item} item
   * @returns {string[][]} Label, value and origin.
   */
  facts(item) {
    const surfaces = this.data.spray.surfaces.filter((surface) => this.byId.get(surface.element) === item).map((surface) => surface.fact);
    return [...surfaces, ...records(this.data.elements.facts[item.index], 3).map((fact) => fact.map((text) => this.data.strings[text]))];
  }

  /** @returns {void} */
  readBodies() {
    const { meshes, turns, placed, tubes } = this.data.shapes;
    const shapes = meshes.map((mesh) => shapeOf(records(mesh.points, 3).map((point) => metres(point)), mesh.triangles));
    for (const row of records(placed, 6)) {
      const [item, shape] = [this.items[row[0]], shapes[row[1]]];
      const frame = [...turns[row[2]].map((part) => part * STEP), ...metres(row, 3)];
      item.pieces.push({ shape, frame, item });
      corners(shape.box).forEach((corner) => include(item.box, transform(frame, corner)));
    }
    const rows = records(tubes, 8);
    const [slim, stout] = [tube(rows.length > 5000 ? 9 : 16), tube(48)];
    for (const row of rows) {
      const [item, radius, from, to] = [this.items[row[0]], row[1] * STEP, metres(row, 2), metres(row, 5)];
      const frame = frameAlong(from, minus(to, from), radius);
      item.pieces.push({ shape: radius > 0.15 ? stout : slim, frame, item });
      corners(slim.box).forEach((corner) => include(item.box, transform(frame, corner)));
    }
  }

  /**
   * An element that the model puts on no storey is shown on the plan of the one whose height it is at.
   * @returns {string[]}
   */
  settleStoreys() {
    const floors = this.data.storeys.map((name) => {
      const own = this.items.filter((item) => item.storey === name);
      const rooms = own.filter((item) => item.layer === "rooms");
      return { name, z: around((rooms.length ? rooms : own).map((item) => item.box)).min[2] };
    });
    floors.sort((a, b) => b.z - a.z);
    /** @type {(item: Item) => string} */
    const byHeight = (item) => (isEmpty(item.box) ? "" : ((floors.find((floor) => floor.z <= middle(item.box)[2]) ?? floors.at(-1))?.name ?? ""));
    return this.items.map((item) => item.storey || byHeight(item));
  }

  /** @returns {Piece[]} */
  holes() {
    return this.data.holes.flatMap(({ room, corners }) => {
      const points = records(corners, 3).map((point) => metres(point));
      const shape = shapeOf(points, points.map((_, i) => i));
      return this.find([room]).map((item) => ({ shape, item, frame: [1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0] }));
    });
  }

  /** @returns {Record<"cones" | "faulted" | "unsprayed" | "holes" | "body" | "part", Piece[]>} */
  marks() {
    const [cone, disc] = [turned(24, [[0, 0], [1, 1]]), turned(6, [[0, 0], [1, 0]])];
    // Only the rim is drawn.
    cone.lines = records(cone.lines, 12).filter((line) => line[2] === 1 && line[8] === 1).flat();
    /** @type {(numbers: number[], shape: Piece["shape"], frame: (a: number[], b: number[], radius: number) => number[]) => Piece[]} */
    const read = (numbers, shape, frame) =>
      records(numbers, 8).flatMap((row) => this.find([row[0]]).map((item) => ({ shape, item, frame: frame(metres(row, 2), metres(row, 5), row[1] * STEP) })));
    /** @type {(numbers: number[]) => Piece[]} */
    const marks = (numbers) => read(numbers, disc, (point, normal, radius) => frameAlong(plus(point, normal, 0.012), normal, radius));
    const { cones, faulted, unsprayed } = this.data.spray;
    return {
      cones: read(cones, cone, (apex, end, radius) => frameAlong(apex, minus(end, apex), radius)),
      faulted: marks(faulted),
      unsprayed: marks(unsprayed),
      holes: this.holes(),
      body: this.surfaces("body"),
      part: this.surfaces("part"),
    };
  }

  /**
   * @param {string} layer
   * @returns {Piece[]}
   */
  surfaces(layer) {
    return this.data.spray.surfaces.filter((surface) => surface.layer === layer).flatMap(({ element, points, triangles }) => {
      const shape = shapeOf(records(points, 3).map((point) => metres(point)), triangles);
      return this.find([element]).map((item) => ({ shape, item, frame: [1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0] }));
    });
  }
}

// What is written over the model: the findings' numbers, the rooms' names, and a plan's scale.

import { COLOURS, css } from "./paint.js";
import { isEmpty, middle } from "./space.js";

/** @typedef {{number: number, status: string, point: number[], chosen: boolean}} Pin */
/** @typedef {{number: number, x: number, y: number}} Spot */

const PIN_RADIUS = 11;
const MOST_PINS = 80;
const MOST_NAMES = 150;
/** Where a pin may stand from its point, the best first. */
const PIN_OFFSETS = [[18, -26], [-18, -26], [40, -16], [-40, -16], [0, -48], [26, -52], [-26, -52], [22, 26], [-22, 26]];

/** @type {(pen: CanvasRenderingContext2D, camera: import("./camera.js").Camera, rooms: import("./scene.js").Item[]) => void} */
function writeNames(pen, camera, rooms) {
  const project = camera.projector();
  /** @type {number[][]} */
  const written = [];
  for (const { name, box } of rooms.filter((room) => !isEmpty(room.box))) {
    const [x, y] = middle(box);
    const at = project([x, camera.plan ? box.min[1] + 0.12 * (box.max[1] - box.min[1]) : y, box.min[2]]);
    const width = at ? pen.measureText(name).width : 0;
    if (!at || width * camera.metresPerPixel() > box.max[0] - box.min[0]) continue;
    if (written.some((other) => Math.abs(other[0] - at[0]) < (other[2] + width) / 2 + 4 && Math.abs(other[1] - at[1]) < 16)) continue;
    if (written.push([...at, width]) > MOST_NAMES) return;
    pen.strokeText(name, at[0], at[1]);
    pen.fillText(name, at[0], at[1]);
  }
}

/** @type {(pen: CanvasRenderingContext2D, camera: import("./camera.js").Camera) => void} */
function drawScale(pen, camera) {
  const most = 140 * camera.metresPerPixel();
  const power = 10 ** Math.floor(Math.log10(most));
  const length = power * ([5, 2].find((multiple) => multiple * power <= most) ?? 1);
  const [width, right, y] = [length / camera.metresPerPixel(), camera.width - 16, camera.height - 16];
  pen.fillRect(right - width, y, width, 1.5);
  [right - width, right - 1.5].forEach((x) => pen.fillRect(x, y - 5, 1.5, 5));
  pen.fillText(`${Number(length.toPrecision(1))} m`, right - width / 2, y - 10);
}

/** @type {(pen: CanvasRenderingContext2D, camera: import("./camera.js").Camera, pins: Pin[]) => Spot[]} */
function drawPins(pen, camera, pins) {
  const project = camera.projector();
  /** @type {(Spot & {pin: Pin, at: number[]})[]} */
  const spots = [];
  for (const pin of [...pins.filter((each) => each.chosen), ...pins.filter((each) => !each.chosen)]) {
    const at = project(pin.point);
    if (!at) continue;
    const places = PIN_OFFSETS.map(([dx, dy]) => ({ x: at[0] + dx, y: at[1] + dy }));
    const free = places.find(({ x, y }) => y > PIN_RADIUS && spots.every((other) => Math.hypot(other.x - x, other.y - y) > 2 * PIN_RADIUS + 1));
    if (free && spots.push({ ...free, number: pin.number, pin, at }) === MOST_PINS) break;
  }
  pen.lineWidth = 1.2;
  for (const { x, y, pin, at } of spots) {
    pen.strokeStyle = css(COLOURS[pin.status]);
    pen.stroke(new Path2D(`M${at[0]} ${at[1]}L${x} ${y}`));
  }
  for (const { x, y, pin } of spots) {
    pen.beginPath();
    pen.arc(x, y, PIN_RADIUS, 0, 2 * Math.PI);
    pen.strokeStyle = css(COLOURS[pin.status]);
    pen.fillStyle = pin.chosen ? pen.strokeStyle : "#fff";
    pen.fill();
    pen.stroke();
    pen.fillStyle = pin.chosen ? "#fff" : "#1d2733";
    pen.fillText(String(pin.number), x, y + 0.5, 2 * PIN_RADIUS - 4);
  }
  return spots;
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {import("./camera.js").Camera} camera
 * @param {import("./scene.js").Item[]} rooms
 * @param {Pin[]} pins
 * @returns {Spot[]} Where the pins were drawn.
 */
export function annotate(pen, camera, rooms, pins) {
  pen.setTransform(pen.canvas.width / camera.width, 0, 0, pen.canvas.height / camera.height, 0, 0);
  Object.assign(pen, { textAlign: "center", textBaseline: "middle", lineJoin: "round", lineWidth: 3, strokeStyle: "#fffc", fillStyle: "#44546a" });
  pen.font = `12px ${getComputedStyle(document.body).fontFamily}`;
  writeNames(pen, camera, rooms);
  if (camera.plan) drawScale(pen, camera);
  return drawPins(pen, camera, pins);
}

/** @type {(spots: Spot[], x: number, y: number) => number | undefined} */
export const pinAt = (spots, x, y) => spots.find((spot) => Math.hypot(spot.x - x, spot.y - y) <= PIN_RADIUS)?.number;

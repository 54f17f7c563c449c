// Vectors and boxes, in metres.

/** @typedef {number[]} Vec */
/** @typedef {{min: Vec, max: Vec}} Box */

/** @type {(a: Vec, b: Vec, times?: number) => Vec} */
export const plus = (a, b, times = 1) => [a[0] + b[0] * times, a[1] + b[1] * times, a[2] + b[2] * times];
/** @type {(a: Vec, b: Vec) => Vec} */
export const minus = (a, b) => plus(a, b, -1);
/** @type {(a: Vec, times: number) => Vec} */
export const scaled = (a, times) => [a[0] * times, a[1] * times, a[2] * times];
/** @type {(a: Vec, b: Vec) => number} */
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
/** @type {(a: Vec, b: Vec) => Vec} */
export const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
/** @type {(a: Vec) => number} */
export const norm = (a) => Math.sqrt(dot(a, a));
/** @type {(a: Vec) => Vec} */
export const unit = (a) => scaled(a, 1 / (norm(a) || 1));

/** @type {() => Box} */
export const emptyBox = () => ({ min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] });
/** @type {(box: Box) => boolean} */
export const isEmpty = (box) => !(box.min[0] <= box.max[0]);
/** @type {(box: Box) => Vec} */
export const middle = (box) => scaled(plus(box.min, box.max), 0.5);
/** @type {(box: Box) => Vec[]} */
export const corners = (box) => [0, 1, 2, 3, 4, 5, 6, 7].map((i) => [0, 1, 2].map((axis) => ((i >> axis) & 1 ? box.max : box.min)[axis]));

/** @type {(box: Box, point: Vec, margin?: number) => Box} */
export function include(box, point, margin = 0) {
  for (let axis = 0; axis < 3; axis++) {
    box.min[axis] = Math.min(box.min[axis], point[axis] - margin);
    box.max[axis] = Math.max(box.max[axis], point[axis] + margin);
  }
  return box;
}

/** @type {(boxes: Box[]) => Box} */
export function around(boxes) {
  return boxes.reduce((sum, box) => (isEmpty(box) ? sum : include(include(sum, box.min), box.max)), emptyBox());
}

/**
 * A frame is twelve numbers: three columns, then a translation.
 * @type {(frame: number[], point: Vec, moved?: number) => Vec}
 */
export function transform(frame, [x, y, z], moved = 1) {
  return [0, 1, 2].map((i) => frame[i] * x + frame[3 + i] * y + frame[6 + i] * z + frame[9 + i] * moved);
}

/**
 * The frame that takes the unit circle to `radius` about `from`, and the z axis to `along`.
 * @type {(from: Vec, along: Vec, radius: number) => number[]}
 */
export function frameAlong(from, along, radius) {
  const axis = unit(along);
  const side = scaled(unit(cross(axis, Math.abs(axis[2]) < 0.9 ? [0, 0, 1] : [1, 0, 0])), radius);
  return [...side, ...cross(axis, side), ...along, ...from];
}

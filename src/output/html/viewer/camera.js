// Where the model is seen from: in perspective, or from straight above for a plan.

import { corners, cross, dot, middle, minus, norm, plus, scaled } from "./space.js";

/** @typedef {import("./space.js").Vec} Vec */
/** @typedef {{target: Vec, distance: number, yaw: number, pitch: number}} Pose */

/** The tangent of half the vertical field of view. */
const SPREAD = 0.3;
export const HOME_ANGLES = { yaw: -2.1, pitch: 0.55 };

export class Camera {
  /** @param {number} reach How deep a plan looks, either way. */
  constructor(reach) {
    /** @type {Pose} */
    this.pose = { target: [0, 0, 0], distance: 10, ...HOME_ANGLES };
    this.reach = reach;
    this.plan = false;
    this.width = 1;
    this.height = 1;
  }

  /**
   * @param {{yaw: number, pitch: number}} angles
   * @returns {Vec[]} Right, up, and towards the eye.
   */
  axes({ yaw, pitch } = this.pose) {
    if (this.plan) return [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
    const back = [Math.cos(pitch) * Math.cos(yaw), Math.cos(pitch) * Math.sin(yaw), Math.sin(pitch)];
    const right = [-Math.sin(yaw), Math.cos(yaw), 0];
    return [right, cross(back, right), back];
  }

  /** @returns {number[]} From the world to clip space, row by row. */
  matrix() {
    const [right, up, back] = this.axes();
    const { target, distance } = this.pose;
    /** @type {(axis: Vec, times: number, offset?: number) => number[]} */
    const row = (axis, times, offset = 0) => [...scaled(axis, times), offset - dot(axis, target) * times];
    const across = [...row(right, this.height / this.width / SPREAD), ...row(up, 1 / SPREAD)];
    if (this.plan) return [...across, ...row(back, -distance / this.reach), 0, 0, 0, distance];
    // The far plane is at infinity, and the near one at a twentieth of the distance.
    return [...across, ...row(back, -1, 0.9 * distance), ...row(back, -1, distance)];
  }

  /** @returns {(point: Vec) => number[] | undefined} Gives a point's pixel, if it is in view. */
  projector() {
    const rows = this.matrix();
    return ([x, y, z]) => {
      const [across, up, w] = [0, 4, 12].map((i) => rows[i] * x + rows[i + 1] * y + rows[i + 2] * z + rows[i + 3]);
      if (!(Math.abs(across) < w && Math.abs(up) < w)) return undefined;
      return [((1 + across / w) * this.width) / 2, ((1 - up / w) * this.height) / 2];
    };
  }

  /** @returns {number} At the target's depth. */
  metresPerPixel() {
    return (2 * SPREAD * this.pose.distance) / this.height;
  }

  /**
   * @param {import("./space.js").Box} box
   * @param {{yaw: number, pitch: number}} angles
   * @returns {Pose} The nearest that shows the whole box.
   */
  fitting(box, { yaw, pitch }) {
    const [right, up, back] = this.axes({ yaw, pitch });
    const target = middle(box);
    const needed = corners(box).map((corner) => {
      const offset = minus(corner, target);
      const side = Math.max((Math.abs(dot(offset, right)) * this.height) / this.width, Math.abs(dot(offset, up)));
      return (1.12 * side) / SPREAD + (this.plan ? 0 : dot(offset, back));
    });
    return { target, distance: Math.max(0.5, ...needed), yaw, pitch };
  }

  /** @type {(dx: number, dy: number) => void} */
  orbit = (dx, dy) => {
    if (this.plan) return this.pan(dx, dy);
    this.pose.yaw -= dx * 0.007;
    this.pose.pitch = Math.max(-1.55, Math.min(1.55, this.pose.pitch + dy * 0.007));
  };

  /** @type {(dx: number, dy: number) => void} */
  pan = (dx, dy) => {
    const [right, up] = this.axes();
    this.pose.target = plus(plus(this.pose.target, right, -dx * this.metresPerPixel()), up, dy * this.metresPerPixel());
  };

  /**
   * Keeps in place what is under the pixel.
   * @type {(factor: number, x?: number, y?: number) => void}
   */
  zoom = (factor, x = this.width / 2, y = this.height / 2) => {
    const distance = Math.max(0.2, Math.min(20 * this.reach, this.pose.distance * factor));
    const share = distance / this.pose.distance - 1;
    this.pan((x - this.width / 2) * share, (y - this.height / 2) * share);
    this.pose.distance = distance;
  };
}

/**
 * Part of the way from one pose to another. A long flight draws back in the middle, to show where it is going.
 * @type {(from: Pose, to: Pose, share: number) => Pose}
 */
export function between(from, to, share) {
  const [way, turn] = [minus(to.target, from.target), to.yaw - from.yaw];
  const lift = Math.max(0, norm(way) - from.distance - to.distance) * 2 * share * (1 - share);
  return {
    target: plus(from.target, way, share),
    distance: from.distance * (to.distance / from.distance) ** share + lift,
    yaw: from.yaw + Math.atan2(Math.sin(turn), Math.cos(turn)) * share,
    pitch: from.pitch + (to.pitch - from.pitch) * share,
  };
}

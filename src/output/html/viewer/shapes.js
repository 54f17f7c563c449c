// Meshes as triangles with normals, and the lines that outline them.

import { cross, dot, emptyBox, include, minus, norm, plus, unit } from "./space.js";

/** @typedef {import("./space.js").Vec} Vec */
/** @typedef {{faces: number[], lines: number[], box: import("./space.js").Box}} Shape A vertex is a point, then a normal. */

/** Faces that meet more sharply than this (a cosine) show an edge; others are shaded as one surface. */
const CREASE = 0.75;

/**
 * @param {Vec[]} points
 * @param {number[]} triangles
 * @returns {Shape}
 */
export function shapeOf(points, triangles) {
  /** @type {Shape} */
  const shape = { faces: [], lines: [], box: points.reduce((box, point) => include(box, point), emptyBox()) };
  /** @type {Vec[]} */
  const normals = [];
  /** @type {Vec[][]} */
  const meeting = points.map(() => []);
  /** @type {Map<number, Vec[]>} */
  const edges = new Map();
  for (let i = 0; i < triangles.length; i += 3) {
    const own = triangles.slice(i, i + 3);
    const normal = unit(cross(minus(points[own[1]], points[own[0]]), minus(points[own[2]], points[own[0]])));
    normals.push(normal);
    if (norm(normal) === 0) continue;
    own.forEach((from, corner) => {
      const to = own[(corner + 1) % 3];
      const key = Math.min(from, to) * points.length + Math.max(from, to);
      edges.set(key, [...(edges.get(key) ?? []), normal].slice(0, 2));
      if (meeting[from].length < 16) meeting[from].push(normal);
    });
  }
  triangles.forEach((point, i) => {
    const own = normals[Math.floor(i / 3)];
    shape.faces.push(...points[point], ...unit(meeting[point].reduce((sum, other) => (dot(own, other) > CREASE ? plus(sum, other) : sum), own)));
  });
  for (const [key, [first, second]] of edges) {
    if (second && Math.abs(dot(first, second)) > CREASE) continue;
    shape.lines.push(...points[Math.floor(key / points.length)], 0, 0, 1, ...points[key % points.length], 0, 0, 1);
  }
  return shape;
}

/**
 * A surface of revolution about z.
 * @param {number} sides
 * @param {number[][]} outline Radius and height.
 * @returns {Shape}
 */
export function turned(sides, outline) {
  const angles = Array.from({ length: sides }, (_, i) => (2 * Math.PI * i) / sides);
  const points = outline.flatMap(([radius, z]) => angles.map((angle) => [radius * Math.cos(angle), radius * Math.sin(angle), z]));
  const triangles = outline.slice(1).flatMap(([radius], ring) =>
    angles.flatMap((_, i) => {
      const [a, b] = [i, (i + 1) % sides].map((side) => ring * sides + side);
      return [...(outline[ring][0] ? [a, b, b + sides] : []), ...(radius ? [a, b + sides, a + sides] : [])];
    }),
  );
  return shapeOf(points, triangles);
}

/**
 * Its only line is its axis, which keeps a pipe in sight when it is thinner than a pixel.
 * @param {number} sides
 * @returns {Shape}
 */
export function tube(sides) {
  return { ...turned(sides, [[0, 0], [1, 0], [1, 1], [0, 1]]), lines: [0, 0, 0, 0, 0, 1, 0, 0, 1, 0, 0, 1] };
}

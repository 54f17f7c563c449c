// Puts pieces on the graphics card, in few draw calls: a common shape is instanced, and the rest are merged.

import { transform, unit } from "./space.js";

/** @typedef {import("./scene.js").Piece} Piece */
/** @typedef {{array: WebGLVertexArrayObject | null, buffers: (WebGLBuffer | null)[], faces: number, lines: number, instances: number}} Batch */

const COMMON = 24;
const IDENTITY = [1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0];

/**
 * A vertex is a point, a normal and an item; an instance is a frame and an item. One of the two items is 0.
 * @param {WebGL2RenderingContext} gl
 * @param {Piece[]} merged
 * @param {Float32Array} instances
 * @returns {Batch}
 */
function upload(gl, merged, instances) {
  const [faces, lines] = /** @type {const} */ (["faces", "lines"]).map((part) => merged.reduce((sum, piece) => sum + piece.shape[part].length / 6, 0));
  const vertices = new Float32Array(7 * (faces + lines));
  let next = 0;
  for (const part of /** @type {const} */ (["faces", "lines"])) {
    for (const { shape, frame, item } of merged) {
      for (let i = 0, own = shape[part]; i < own.length; i += 6, next += 7) {
        vertices.set(transform(frame, own.slice(i, i + 3)), next);
        vertices.set(unit(transform(frame, own.slice(i + 3, i + 6), 0)), next + 3);
        vertices[next + 6] = item.index;
      }
    }
  }
  const array = gl.createVertexArray();
  gl.bindVertexArray(array);
  let location = 0;
  const buffers = [{ data: vertices, sizes: [3, 3, 1] }, { data: instances, sizes: [3, 3, 3, 3, 1] }].map(({ data, sizes }, divisor) => {
    const buffer = gl.createBuffer();
    gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
    gl.bufferData(gl.ARRAY_BUFFER, data, gl.STATIC_DRAW);
    sizes.forEach((size, i) => {
      gl.enableVertexAttribArray(location);
      gl.vertexAttribPointer(location, size, gl.FLOAT, false, 12 * sizes.length - 8, 12 * i);
      gl.vertexAttribDivisor(location++, divisor);
    });
    return buffer;
  });
  return { array, buffers, faces, lines, instances: instances.length / 13 };
}

/**
 * @param {WebGL2RenderingContext} gl
 * @param {Piece[]} pieces
 * @returns {Batch[]}
 */
export function batchesOf(gl, pieces) {
  /** @type {Map<Piece["shape"], Piece[]>} */
  const byShape = new Map();
  for (const piece of pieces) {
    if (!byShape.has(piece.shape)) byShape.set(piece.shape, []);
    byShape.get(piece.shape)?.push(piece);
  }
  const groups = [...byShape.values()];
  const batches = groups.filter((group) => group.length >= COMMON).map((group) => {
    const instances = new Float32Array(13 * group.length);
    group.forEach(({ frame, item }, i) => instances.set([...frame, item.index], 13 * i));
    return upload(gl, [{ ...group[0], frame: IDENTITY, item: { ...group[0].item, index: 0 } }], instances);
  });
  const rare = groups.filter((group) => group.length < COMMON).flat();
  return rare.length ? [...batches, upload(gl, rare, new Float32Array([...IDENTITY, 0]))] : batches;
}

/** @type {(gl: WebGL2RenderingContext, batches: Batch[]) => void} */
export function release(gl, batches) {
  for (const { array, buffers } of batches) {
    gl.deleteVertexArray(array);
    buffers.forEach((buffer) => gl.deleteBuffer(buffer));
  }
}

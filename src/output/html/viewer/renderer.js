// Draws the layers with WebGL 2, and finds the element under a pixel.

import { batchesOf, release } from "./batches.js";
import { plus, unit } from "./space.js";

/** @typedef {import("./camera.js").Camera} Camera */
/**
 * @typedef {object} Look
 * @property {number} fill The opacity of faces.
 * @property {number} line That of lines.
 * @property {number} [shade] Darkens lines.
 * @property {number[]} [tint] In place of each element's own colour.
 * @property {boolean} [behind] Its faces are a backdrop, so that they do not veil the pipes inside them.
 * @property {boolean} [through] It is seen through whatever stands in front.
 */

/** Of the texture that holds each element's colour. */
export const PALETTE_WIDTH = 1024;

const VERTEX = `#version 300 es
layout(location = 0) in vec3 point;
layout(location = 1) in vec3 normal;
layout(location = 2) in float ownItem;
layout(location = 3) in mat4x3 frame;
layout(location = 7) in float instanceItem;
uniform mat4 view;
uniform sampler2D palette;
uniform vec4 tint;
uniform vec3 light;
uniform float opacity, shade;
uniform bool picking;
out vec4 colour;
void main() {
  int item = int(ownItem + instanceItem);
  vec4 own = texelFetch(palette, ivec2(item % ${PALETTE_WIDTH}, item / ${PALETTE_WIDTH}), 0);
  gl_Position = own.a == 0.0 ? vec4(2, 2, 2, 1) : view * vec4(frame * vec4(point, 1), 1);
  vec3 facing = normalize(mat3(frame) * normal + 1e-9);
  float lit = shade > 0.0 ? shade : 0.7 + 0.36 * abs(dot(facing, light));
  ivec3 number = (ivec3(item + 1) >> ivec3(0, 8, 16)) & 255;
  colour = picking ? vec4(vec3(number) / 255.0, 1) : vec4(mix(own.rgb, tint.rgb, tint.a) * lit, opacity);
}`;
const FRAGMENT = `#version 300 es
precision highp float;
in vec4 colour;
out vec4 pixel;
void main() { pixel = colour; }`;

/** @type {Record<string, Look>} In the order of drawing: what is opaque first. */
const LOOKS = {
  piping: { fill: 1, line: 1, shade: 0.85 },
  equipment: { fill: 1, line: 0.6 },
  objects: { fill: 1, line: 0.8 },
  unsprayed: { fill: 1, line: 0, tint: [233, 196, 106] },
  faulted: { fill: 1, line: 0, tint: [214, 58, 47] },
  body: { fill: 0.2, line: 0.9, shade: 0.8, tint: [0, 150, 136] },
  part: { fill: 0.2, line: 0.9, shade: 0.8, tint: [92, 107, 192] },
  holes: { fill: 0.7, line: 0, shade: 1, tint: [226, 74, 140] },
  doors: { fill: 0.14, line: 0.6 },
  slabs: { fill: 0.015, line: 0.12, behind: true },
  fabric: { fill: 0.025, line: 0.18, behind: true },
  rooms: { fill: 0.06, line: 0.45, shade: 0.8, behind: true },
  cones: { fill: 0.09, line: 0.4, shade: 1, tint: [52, 152, 219] },
  chosenOutline: { fill: 0.02, line: 1, shade: 1, tint: [147, 51, 234], through: true },
  chosen: { fill: 0.7, line: 0.7, shade: 1, tint: [147, 51, 234], through: true },
};
/** What is see-through is picked only where nothing solid is near. */
const PICK_ORDER = [["piping", "equipment", "objects"], ["doors"], ["rooms"], ["fabric", "slabs"]];
/** How many pixels a click may miss by. */
const SLACK = 5;

export class Renderer {
  /** @param {WebGL2RenderingContext} gl */
  constructor(gl) {
    this.gl = gl;
    /** @type {Map<string, import("./batches.js").Batch[]>} */
    this.layers = new Map();
    this.program = /** @type {WebGLProgram} */ (gl.createProgram());
    for (const { type, source } of [{ type: gl.VERTEX_SHADER, source: VERTEX }, { type: gl.FRAGMENT_SHADER, source: FRAGMENT }]) {
      const shader = /** @type {WebGLShader} */ (gl.createShader(type));
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(this.program, shader);
    }
    gl.linkProgram(this.program);
    if (!gl.getProgramParameter(this.program, gl.LINK_STATUS)) throw new Error(gl.getProgramInfoLog(this.program) ?? "");
    gl.useProgram(this.program);
    const names = ["view", "tint", "light", "opacity", "shade", "picking"];
    this.uniforms = Object.fromEntries(names.map((name) => [name, gl.getUniformLocation(this.program, name)]));
    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);
    gl.enable(gl.POLYGON_OFFSET_FILL);
    this.target = gl.createFramebuffer();
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.target);
    for (const [format, attachment] of [[gl.RGBA8, gl.COLOR_ATTACHMENT0], [gl.DEPTH_COMPONENT24, gl.DEPTH_ATTACHMENT]]) {
      const buffer = gl.createRenderbuffer();
      gl.bindRenderbuffer(gl.RENDERBUFFER, buffer);
      gl.renderbufferStorage(gl.RENDERBUFFER, format, 2 * SLACK + 1, 2 * SLACK + 1);
      gl.framebufferRenderbuffer(gl.FRAMEBUFFER, attachment, gl.RENDERBUFFER, buffer);
    }
  }

  /** @type {(name: string, pieces: import("./scene.js").Piece[]) => void} */
  setLayer = (name, pieces) => {
    release(this.gl, this.layers.get(name) ?? []);
    this.layers.set(name, batchesOf(this.gl, pieces));
  };

  /**
   * Four bytes for each element. With no alpha it is hidden.
   * @type {(colours: Uint8Array) => void}
   */
  setPalette = (colours) => {
    const { gl } = this;
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, PALETTE_WIDTH, colours.length / 4 / PALETTE_WIDTH, 0, gl.RGBA, gl.UNSIGNED_BYTE, colours);
  };

  /** @type {(name: string, look: Look) => void} */
  drawLayer = (name, look) => {
    const { gl, uniforms } = this;
    gl[look.through ? "disable" : "enable"](gl.DEPTH_TEST);
    gl.depthMask(look.fill === 1);
    // Faces stand back from their own outlines, but not from the marks on them or the rooms around them.
    gl.polygonOffset(look.fill === 1 && look.line ? 1 : 0, look.fill === 1 && look.line ? 2 : 0);
    gl.uniform4fv(uniforms.tint, look.tint ? [...look.tint.map((part) => part / 255), 1] : [0, 0, 0, 0]);
    for (const { array, faces, lines, instances } of this.layers.get(name) ?? []) {
      gl.bindVertexArray(array);
      gl.uniform1f(uniforms.opacity, look.fill);
      gl.uniform1f(uniforms.shade, 0);
      if (look.fill) gl.drawArraysInstanced(gl.TRIANGLES, 0, faces, instances);
      gl.uniform1f(uniforms.opacity, look.line);
      gl.uniform1f(uniforms.shade, look.shade ?? 0.6);
      if (look.line && lines) gl.drawArraysInstanced(gl.LINES, faces, lines, instances);
    }
  };

  /** @type {(target: WebGLFramebuffer | null, view: number[], background: number[]) => void} */
  begin = (target, view, [red, green, blue]) => {
    const { gl } = this;
    gl.bindFramebuffer(gl.FRAMEBUFFER, target);
    gl.viewport(0, 0, target ? 2 * SLACK + 1 : gl.drawingBufferWidth, target ? 2 * SLACK + 1 : gl.drawingBufferHeight);
    gl.uniformMatrix4fv(this.uniforms.view, true, view);
    gl.uniform1i(this.uniforms.picking, target ? 1 : 0);
    gl.depthMask(true);
    gl.clearColor(red, green, blue, 1);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
  };

  /** @type {(camera: Camera, hidden: Set<string>, background: number[]) => void} */
  draw = (camera, hidden, background) => {
    const [right, up, back] = camera.axes();
    this.begin(null, camera.matrix(), background);
    this.gl.uniform3fv(this.uniforms.light, unit(plus(plus(back, up, 0.7), right, -0.35)));
    const looks = Object.entries(LOOKS).filter(([name]) => !hidden.has(name));
    for (const [name, look] of looks) if (look.behind) this.drawLayer(name, { ...look, line: 0 });
    for (const [name, look] of looks) this.drawLayer(name, look.behind ? { ...look, fill: 0 } : look);
  };

  /** @type {(camera: Camera, hidden: Set<string>, x: number, y: number) => number | undefined} */
  pick = (camera, hidden, x, y) => {
    const { gl } = this;
    const side = 2 * SLACK + 1;
    // The few pixels round the click fill the whole target.
    const rows = camera.matrix();
    const [shift, stretch] = [[(2 * x) / camera.width - 1, 1 - (2 * y) / camera.height], [camera.width / side, camera.height / side]];
    const view = rows.map((part, i) => (i < 8 ? (part - shift[i >> 2] * rows[12 + (i & 3)]) * stretch[i >> 2] : part));
    const pixels = new Uint8Array(4 * side * side);
    /** @type {(i: number) => number} */
    const miss = (i) => Math.hypot((i % side) - SLACK, Math.floor(i / side) - SLACK);
    const nearestFirst = Array.from({ length: side * side }, (_, i) => i).sort((a, b) => miss(a) - miss(b));
    for (const names of PICK_ORDER) {
      this.begin(this.target, view, [0, 0, 0]);
      names.filter((name) => !hidden.has(name)).forEach((name) => this.drawLayer(name, { fill: 1, line: 1 }));
      gl.readPixels(0, 0, side, side, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
      const found = nearestFirst.map((i) => pixels[4 * i] + (pixels[4 * i + 1] << 8) + (pixels[4 * i + 2] << 16)).find((number) => number > 0);
      if (found) return found - 1;
    }
    return undefined;
  };
}

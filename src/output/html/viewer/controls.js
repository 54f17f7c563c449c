// Mouse, touch and keys on the 3D view.

/** A press that moves less than this many pixels is a click. */
const STILL = 4;

/**
 * @param {HTMLCanvasElement} canvas
 * @param {import("./camera.js").Camera} camera
 * @param {{moved: () => void, click: (x: number, y: number) => void, home: () => void}} on
 * @returns {void}
 */
export function steer(canvas, camera, on) {
  /** @type {Map<number, number[]>} */
  const pointers = new Map();
  let travel = 0;
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
  canvas.addEventListener("pointerdown", (event) => {
    if (event.button === 1) event.preventDefault();
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
    travel = pointers.size > 1 ? STILL : 0;
  });
  canvas.addEventListener("pointermove", (event) => {
    const last = pointers.get(event.pointerId);
    if (!last) return;
    const [x, y] = [event.offsetX, event.offsetY];
    const [dx, dy] = [x - last[0], y - last[1]];
    const other = [...pointers.values()].find((pointer) => pointer !== last);
    pointers.set(event.pointerId, [x, y]);
    travel += Math.hypot(dx, dy);
    if (travel < STILL) return;
    if (other) {
      camera.pan(dx / 2, dy / 2);
      camera.zoom((Math.hypot(last[0] - other[0], last[1] - other[1]) + 1) / (Math.hypot(x - other[0], y - other[1]) + 1));
    } else {
      (event.buttons === 1 && !event.shiftKey ? camera.orbit : camera.pan)(dx, dy);
    }
    on.moved();
  });
  canvas.addEventListener("pointerup", (event) => {
    if (pointers.delete(event.pointerId) && travel < STILL && event.button === 0) on.click(event.offsetX, event.offsetY);
  });
  canvas.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    camera.zoom(Math.exp(event.deltaY * (event.deltaMode ? 0.05 : 0.0015)), event.offsetX, event.offsetY);
    on.moved();
  }, { passive: false });
  canvas.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const arrow = { ArrowLeft: [-20, 0], ArrowRight: [20, 0], ArrowUp: [0, -20], ArrowDown: [0, 20] }[event.key];
    const factor = { "+": 0.8, "=": 0.8, "-": 1.25 }[event.key];
    if (arrow) (event.shiftKey ? camera.pan : camera.orbit)(arrow[0], arrow[1]);
    if (factor) camera.zoom(factor);
    if (arrow || factor) on.moved();
    else if (event.key === "Home") on.home();
    else return;
    event.preventDefault();
  });
}

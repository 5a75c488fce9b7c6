/** Dragging, pinching, the wheel and the keys, as moves of a camera and as choices of a point. */

/** @import { Point } from "../types.js" */
/** @import { Camera } from "./camera.js" */

/** A press that moves fewer pixels than this is a click. */
const SLIP = 5;

/** @type {Record<string, Point>} */
const ARROWS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/**
 * @param {HTMLElement} element
 * @param {Camera} camera
 * @param {{moved: () => void, fit: () => void, hover: (pixel: Point | null) => void, choose: (pixel: Point) => void}} on
 */
export function watch(element, camera, on) {
  /** Where each pointer that is down was last. @type {Map<number, Point>} */
  const pointers = new Map();
  let isDragging = false;

  /** @param {MouseEvent} event @returns {Point} */
  const pixelOf = (event) => {
    const { left, top } = element.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };

  element.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    element.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, pixelOf(event));
    isDragging = pointers.size > 1;
  });
  element.addEventListener("pointermove", (event) => {
    const last = pointers.get(event.pointerId);
    const now = pixelOf(event);
    if (!last) return on.hover(now);
    isDragging ||= distance(last, now) >= SLIP;
    if (!isDragging) return;
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    if (other) camera.zoom(distance(now, other) / Math.max(1, distance(last, other)), other);
    else camera.pan(now[0] - last[0], now[1] - last[1]);
    pointers.set(event.pointerId, now);
    on.moved();
  });
  element.addEventListener("pointerup", (event) => {
    if (pointers.delete(event.pointerId) && !isDragging) on.choose(pixelOf(event));
  });
  element.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
  element.addEventListener("pointerleave", () => on.hover(null));

  /** @param {WheelEvent} event */
  const turn = (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === 0 ? 1 : 30);
    // A pinch on a touchpad comes as small turns with Ctrl held.
    camera.zoom(Math.exp(-pixels * (event.ctrlKey ? 0.01 : 0.002)), pixelOf(event));
    on.moved();
  };
  element.addEventListener("wheel", turn, { passive: false });

  element.addEventListener("keydown", (event) => {
    const { key } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const step = event.shiftKey ? 100 : 20;
    if (key in ARROWS) camera.pan(ARROWS[key][0] * step, ARROWS[key][1] * step);
    else if (key === "+" || key === "=") camera.zoom(1.5);
    else if (key === "-") camera.zoom(1 / 1.5);
    else if (key === "0") on.fit();
    else if (key === "Enter" || key === " ") on.choose([camera.width / 2, camera.height / 2]);
    else return;
    event.preventDefault();
    if (["Enter", " ", "0"].includes(key)) return;
    on.moved();
    on.hover([camera.width / 2, camera.height / 2]);
  });
}

/** @param {Point} one @param {Point} other */
export function distance(one, other) {
  return Math.hypot(one[0] - other[0], one[1] - other[1]);
}

/** Painting a scene on a canvas: the land, the hauls, the marks, and as many names as have room. */

import { clamp } from "./camera.js";
import { drawMark, INK, strokeHauls } from "./symbols.js";

/** @import { Atlas, Line, Point } from "../types.js" */
/** @import { Camera } from "./camera.js" */
/** @import { Label, Placed, Scene } from "./scene.js" */
/** @import { Pen } from "./symbols.js" */

const MOST_LABELS = 160;

/** So many names are tried for a place, which bounds the time that a crowd takes. */
const MOST_TRIED = 700;

/** @type {WeakMap<Atlas, {world: Path2D, boundaries: Path2D[]}>} */
const outlines = new WeakMap();

/**
 * @param {Pen} pen
 * @param {Camera} camera The whole canvas.
 * @param {number} margin How far the canvas reaches past what is seen of it.
 * @param {Atlas} atlas
 * @param {Scene} scene
 */
export function paint(pen, camera, margin, atlas, scene) {
  pen.lineJoin = "round";
  pen.drawImage(landFor(pen, camera, atlas), 0, 0, camera.width, camera.height);
  const marks = scene.marks
    .map((mark) => ({ mark, pixel: camera.toScreen(mark.at) }))
    .filter(({ pixel }) => camera.shows(pixel, -20));
  // On a large screen everything is larger.
  const size = Math.min(1.4, Math.max(1, (camera.height - 2 * margin) / 750));
  const crowding = growthAmong(marks, scene.marks.length);
  hauls(pen, camera, scene, marks.length > 2000 ? 0.6 : 1);
  for (const { mark, pixel } of marks) drawMark(pen, mark, pixel, size * crowding);
  names(pen, camera, margin, scene.labels, size, size * crowding);
}

/**
 * A factor on the marks: less where facilities or towns crowd, and more where few of a large region's are in view.
 * @param {{mark: Placed, pixel: Point}[]} seen
 * @param {number} all
 */
function growthAmong(seen, all) {
  const [width, height] = [0, 1].map((axis) => {
    const lengths = seen.map(({ pixel }) => pixel[axis]);
    return Math.max(200, Math.max(...lengths) - Math.min(...lengths));
  });
  const facilities = seen.filter(({ mark }) => mark.site !== undefined && mark.radius >= 4.5).length;
  const spacing = Math.min(
    Math.sqrt((width * height) / facilities) / 60,
    Math.sqrt((width * height) / seen.length) / 12,
  );
  return clamp(spacing, 0.5, all > 140 && seen.length < 250 ? 1.35 : 1);
}

/** The land as it was last painted, and for which view. A new plan mostly finds it as it was. */
const backdrop = { canvas: document.createElement("canvas"), view: "", atlas: /** @type {Atlas | null} */ (null) };

/** @param {Pen} pen @param {Camera} camera @param {Atlas} atlas */
function landFor({ canvas: { width, height } }, camera, atlas) {
  const view = JSON.stringify([camera, width]);
  if (backdrop.view !== view || backdrop.atlas !== atlas) {
    Object.assign(backdrop, { view, atlas });
    const own = /** @type {Pen} */ (
      Object.assign(backdrop.canvas, { width, height }).getContext("2d", { alpha: false })
    );
    own.scale(width / camera.width, height / camera.height);
    own.lineJoin = "round";
    land(own, camera, atlas);
  }
  return backdrop.canvas;
}

/** @param {Pen} pen @param {Camera} camera @param {Atlas} atlas */
function land(pen, camera, atlas) {
  const paths = outlines.get(atlas) ?? {
    world: new Path2D(atlas.world.join("")),
    boundaries: atlas.boundaries.map((path) => new Path2D(path)),
  };
  outlines.set(atlas, paths);
  pen.fillStyle = atlas.world.length > 0 ? "#dfebf3" : "#f1eee6";
  pen.fillRect(0, 0, camera.width, camera.height);
  pen.save();
  pen.translate(...camera.toScreen([0, 0]));
  pen.scale(camera.scale, camera.scale);
  pen.lineWidth = 0.7 / camera.scale;
  // Under a region's own outlines the countries are only a paler ground.
  const hasOwn = paths.boundaries.length > 0;
  for (const path of [paths.world, ...paths.boundaries]) {
    const isGround = hasOwn && path === paths.world;
    pen.fillStyle = isGround ? "#f9f8f4" : "#f1eee6";
    pen.strokeStyle = isGround ? "#d9d6cc" : "#aaa598";
    pen.fill(path, "evenodd");
    pen.stroke(path);
  }
  pen.restore();
}

/** @param {Pen} pen @param {Camera} camera @param {Scene} scene @param {number} thinning */
function hauls(pen, camera, { lines, numbered }, thinning) {
  /** @param {Line} line */
  const layer = ({ leg, colour }) =>
    leg === "former" ? 0 : colour ? (leg === "transfer" ? 4 : 3) : leg === "transfer" ? 1 : 2;
  for (const line of lines.toSorted((one, other) => layer(one) - layer(other))) {
    const pixels = line.points.map((point) => camera.toScreen(point));
    const isBeyond = (/** @type {number} */ axis, /** @type {number} */ edge) =>
      pixels.every((pixel) => pixel[axis] < 0) || pixels.every((pixel) => pixel[axis] > edge);
    if (isBeyond(0, camera.width) || isBeyond(1, camera.height)) continue;
    pen.beginPath();
    for (const pixel of pixels) pen.lineTo(...pixel);
    strokeHauls(pen, { ...line, width: Math.max(0.6, line.width * thinning) }, numbered);
  }
}

/**
 * Puts each name on the first side of its mark where it covers no other name and no facility.
 * @param {Pen} pen
 * @param {Camera} camera
 * @param {number} margin
 * @param {Label[]} labels
 * @param {number} size A factor on the letters,
 * @param {number} growth and one on the marks.
 */
function names(pen, camera, margin, labels, size, growth) {
  const placed = labels.map((label) => ({ ...label, pixel: camera.toScreen(label.at) }));
  const seen = placed.filter(({ pixel }) => camera.shows(pixel, margin)).slice(0, MOST_TRIED);
  const height = 13 * size;
  /** Each box is its left, top, right and bottom. */
  const boxesOf = (/** @type {typeof seen} */ some) =>
    some.map(({ pixel: [x, y], radius }) =>
      [-1, -1, 1, 1].map((side, at) => (at % 2 ? y : x) + side * radius * growth),
    );
  const taken = boxesOf(seen.filter(({ isBold }) => isBold));
  const towns = seen.length < 100 ? boxesOf(seen.filter(({ isBold }) => !isBold)) : [];
  pen.textBaseline = "top";
  pen.strokeStyle = "#faf9f5";
  pen.lineWidth = 3;
  let left = seen.length < MOST_TRIED ? MOST_LABELS : MOST_LABELS / 4;
  for (const { pixel, text, radius, isBold } of seen) {
    pen.font = `${isBold ? "bold " : ""}${(isBold ? 12.5 : 11.5) * size}px Helvetica, Arial, sans-serif`;
    const { width } = pen.measureText(text);
    const gap = radius * growth + 3;
    const sides = [
      [gap, -height / 2],
      [-gap - width, -height / 2],
      [-width / 2, -gap - height],
      [-width / 2, gap],
    ];
    const boxes = sides.map(([dx, dy]) => [
      pixel[0] + dx,
      pixel[1] + dy,
      pixel[0] + dx + width,
      pixel[1] + dy + height,
    ]);
    const free = boxes.filter(
      (box) => camera.shows([box[0], box[1]], margin) && camera.shows([box[2], box[3]], margin) && isClear(box, taken),
    );
    // A facility's name may cover a town, if it must.
    const box = free.find((box) => isClear(box, towns)) ?? (isBold ? free[0] : undefined);
    if (!box) continue;
    taken.push([box[0] - 3, box[1], box[2] + 3, box[3]]);
    pen.fillStyle = isBold ? INK : "#3d4752";
    pen.strokeText(text, box[0], box[1] + 1);
    pen.fillText(text, box[0], box[1] + 1);
    if (--left === 0) return;
  }
}

/** @param {number[]} box @param {number[][]} others */
function isClear([left, top, right, bottom], others) {
  return !others.some((other) => left < other[2] && other[0] < right && top < other[3] && other[1] < bottom);
}

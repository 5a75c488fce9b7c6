/** The marks and lines of the report's maps, on a canvas. Shape and dash carry every distinction, and colour repeats it. */

/** @import { Line, Look, Point } from "../types.js" */
/** @typedef {CanvasRenderingContext2D} Pen */

export const INK = "#1c2530";
export const SLATE = "#66727f";
export const RED = "#c1121f";
export const GREEN = "#007a5a";
export const ACCENT = "#0b5c94";
const AMBER = "#f2a900";
const NAVY = "#004a77";
const VERMILION = "#d55e00";
const WHITE = "#fff";

/** The corners of each figure, for a radius of 1. A circle has none. */
const TRIANGLE = [0, -1, 1, 0.8, -1, 0.8];
const SQUARE = [-1, -1, 1, -1, 1, 1, -1, 1];
const DIAMOND = [0, -1, 1, 0, 0, 1, -1, 0];

/** Each shape's figure, fill, edge and the width of that. @type {Record<string, [number[] | null, string, string, number]>} */
const SHAPES = {
  town: [null, INK, WHITE, 0.7],
  moved: [null, AMBER, INK, 1],
  split: [null, WHITE, INK, 1],
  plot: [null, WHITE, SLATE, 1],
  incinerator: [TRIANGLE, VERMILION, INK, 1.5],
  new: [SQUARE, NAVY, WHITE, 1.2],
  existing: [SQUARE, WHITE, NAVY, 2.2],
  centre: [DIAMOND, GREEN, WHITE, 1.2],
  "kept-centre": [DIAMOND, WHITE, GREEN, 2.4],
  "closed-plant": [TRIANGLE, WHITE, SLATE, 1],
  "closed-station": [SQUARE, WHITE, SLATE, 1],
  "closed-centre": [DIAMOND, WHITE, SLATE, 1],
};

/** The rings, which go round other marks: each one's colour, width and dashes. @type {Record<string, [string, number, number[]]>} */
const RINGS = {
  idle: [INK, 1, [2, 2]],
  forced: [ACCENT, 2.5, []],
  forbidden: [RED, 2.5, []],
  added: ["#009e7388", 6, []],
  dropped: [RED, 2, [4, 3]],
};

/** @param {Pen} pen @param {number[] | null} corners @param {Point} at @param {number} radius */
function trace(pen, corners, [x, y], radius) {
  pen.beginPath();
  if (!corners) return pen.arc(x, y, radius, 0, 2 * Math.PI);
  for (let at = 0; at < corners.length; at += 2) pen.lineTo(x + radius * corners[at], y + radius * corners[at + 1]);
  pen.closePath();
}

/** @param {Pen} pen @param {string} colour @param {number} width */
function edge(pen, colour, width) {
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.stroke();
}

/** @param {Pen} pen @param {Look} look @param {Point} at @param {number} [growth] A factor on its size. */
export function drawMark(pen, { shape, radius: usual, ring, plant, feeds = [] }, at, growth = 1) {
  const radius = usual * growth;
  const [x, y] = at;
  if (shape in RINGS) {
    const [colour, width, dashes] = RINGS[shape];
    trace(pen, null, at, radius);
    if (shape === "forbidden") {
      pen.moveTo(x - 0.7 * radius, y - 0.7 * radius);
      pen.lineTo(x + 0.7 * radius, y + 0.7 * radius);
    }
    pen.setLineDash(dashes);
    edge(pen, colour, width);
    pen.setLineDash([]);
    return;
  }
  let [corners, fill, colour, width] = SHAPES[shape] ?? SHAPES.town;
  if (plant?.existing) [fill, colour, width] = [WHITE, plant.colour, 0.27 * radius];
  else if (plant) fill = plant.colour;
  trace(pen, corners, at, radius);
  pen.fillStyle = fill;
  pen.fill();
  // A station has an upright band for each plant that it feeds.
  feeds.forEach((band, place) => {
    pen.fillStyle = band;
    pen.fillRect(x + radius * ((2 * place) / feeds.length - 1), y - radius, (2 * radius) / feeds.length, 2 * radius);
  });
  edge(pen, feeds.length > 0 ? INK : colour, feeds.length > 0 ? 1 : width);
  if (feeds.length > 0 && shape === "existing") {
    pen.fillStyle = WHITE;
    pen.fillRect(x - 0.55 * radius, y - 0.55 * radius, 1.1 * radius, 1.1 * radius);
  } else if (shape === "split") {
    pen.beginPath();
    pen.arc(x, y, radius, Math.PI / 2, -Math.PI / 2);
    pen.fillStyle = INK;
    pen.fill();
  } else if (shape.startsWith("closed")) {
    const reach = shape === "closed-station" ? radius : 0.7 * radius;
    pen.beginPath();
    for (const side of [-reach, reach]) {
      pen.moveTo(x - side, y - reach);
      pen.lineTo(x + side, y + reach);
    }
    edge(pen, RED, 2.4);
  }
  if (ring) drawMark(pen, { shape: "idle", radius: ring }, at, growth);
}

/**
 * Strokes the pen's path as hauls of one sort.
 * @param {Pen} pen
 * @param {Omit<Line, "points">} line
 * @param {boolean} isNumbered Whether the plants have colours, so that what ends at a station is grey.
 */
export function strokeHauls(pen, { leg, colour, shared, width }, isNumbered) {
  pen.save();
  if (leg === "transfer") {
    pen.setLineDash([5 + width, 3.5]);
    edge(pen, colour ?? "#e5a06a", width);
  } else if (leg === "former") {
    pen.setLineDash([2, 3]);
    edge(pen, RED, width);
  } else {
    pen.globalAlpha = 0.7;
    pen.lineCap = "round";
    pen.setLineDash(shared ? [0.1, 2 + 1.2 * width] : []);
    edge(pen, leg === "recycling" ? GREEN : (colour ?? (isNumbered ? SLATE : "#0072b2")), width);
  }
  pen.restore();
}

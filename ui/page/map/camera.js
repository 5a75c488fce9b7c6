/** Which part of the atlas is in view. The atlas has its own units, and the screen has CSS pixels. */

/** @import { Point } from "../types.js" */

/** The least and the most pixels for a unit of the atlas, whose sites span some 4,000 of them. */
const LEAST_SCALE = 0.04;
const MOST_SCALE = 60;

/** The middle of the view stays within this many units of the sites. */
const REACH = [-1000, 5000];

export class Camera {
  /** The point of the atlas at the middle of the screen. */
  x = 0;
  y = 0;
  scale = 1;
  width = 1;
  height = 1;

  /** @param {Point} point @returns {Point} */
  toScreen([x, y]) {
    return [(x - this.x) * this.scale + this.width / 2, (y - this.y) * this.scale + this.height / 2];
  }

  /** @param {Point} pixel @returns {Point} */
  toAtlas([x, y]) {
    return [(x - this.width / 2) / this.scale + this.x, (y - this.height / 2) / this.scale + this.y];
  }

  /** Whether a pixel is on the screen, with `margin` to spare. @param {Point} pixel */
  shows([x, y], margin = 0) {
    return x >= margin && y >= margin && x <= this.width - margin && y <= this.height - margin;
  }

  /** Drags the map by some pixels. @param {number} right @param {number} down */
  pan(right, down) {
    this.x = clamp(this.x - right / this.scale, REACH[0], REACH[1]);
    this.y = clamp(this.y - down / this.scale, REACH[0], REACH[1]);
  }

  /** @param {number} factor @param {Point} pixel What stays where it is. */
  zoom(factor, pixel = [this.width / 2, this.height / 2]) {
    const point = this.toAtlas(pixel);
    this.scale = clamp(this.scale * factor, LEAST_SCALE, MOST_SCALE);
    const [x, y] = this.toScreen(point);
    this.pan(pixel[0] - x, pixel[1] - y);
  }

  /** Shows all of `points`, clear of the tools above and the legend below. @param {Point[]} points */
  fit(points) {
    const [[left, right], [top, bottom]] = [0, 1].map((axis) => {
      const lengths = points.map((point) => point[axis]);
      return [Math.min(...lengths), Math.max(...lengths)];
    });
    const scale = Math.min((this.width - 130) / (right - left), (this.height - 150) / (bottom - top), 1);
    Object.assign(this, { x: (left + right) / 2, y: (top + bottom) / 2, scale: Math.max(scale, LEAST_SCALE) });
    this.pan(0, -10);
  }

  /** The same view on a screen that is larger by `margin` at each edge. @param {number} margin */
  grown(margin) {
    return Object.assign(new Camera(), this, { width: this.width + 2 * margin, height: this.height + 2 * margin });
  }
}

/** @param {number} number @param {number} least @param {number} most */
export function clamp(number, least, most) {
  return Math.max(least, Math.min(most, number));
}

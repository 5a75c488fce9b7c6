/**
 * The map. Its canvas is larger than what is seen of it. A gesture only slides and scales that picture, which takes no
 * time however many sites there are, and it is painted afresh once the gesture pauses.
 */

import { siteCalled } from "../decisions.js";
import { byId, patch } from "../dom.js";
import { remember, state, view } from "../state.js";
import { Camera, clamp } from "./camera.js";
import { legend, scaleBar, tools } from "./furniture.js";
import { distance, watch } from "./gestures.js";
import { paint } from "./paint.js";
import { facts, groundMenu, siteMenu } from "./popup.js";
import { compose } from "./scene.js";

/** @import { Point } from "../types.js" */

/** The pixels that are painted beyond each edge. */
const MARGIN = 200;

/** How long a gesture must pause: where the picture still fills the view at its own scale, and where it does not. */
const LONG_PAUSE_MS = 500;
const PAUSE_MS = 120;

/** The map is not fitted again for a change in its size of fewer pixels than this. */
const SLACK = 50;

/** A click within this many pixels of a site is on it. */
const NEAR = 14;

const element = byId("map");
const canvas = /** @type {HTMLCanvasElement} */ (element.firstElementChild);
const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d", { alpha: false }));
const popup = byId("popup");
const ring = byId("chosen");
const tip = byId("details");
export const camera = new Camera();

/** The view that the canvas holds, its scene, and what that was composed from. */
let painted = camera.grown(MARGIN);
/** @type {import("./scene.js").Scene | null} */
let scene = null;
/** @type {unknown[]} */
let sources = [];
let timer = 0;

/** The atlas and the size of screen that the camera was last fitted to. @type {{frame: number, size: Point}} */
let fitted = { frame: 0, size: [0, 0] };

/** What the popup is about: a site by its name, or open ground. @type {{name?: string, at: Point | null} | null} */
let chosen = null;

/** Brings the map up to date with the state. */
export function drawMap() {
  const { ground, result, study, pin, question } = state;
  const now = [ground, result, study, pin, question?.answer, view.network, view.tab === "questions"];
  if (now.every((source, at) => source === sources[at])) return;
  sources = now;
  scene = ground?.atlas ? compose(ground) : null;
  patch(byId("map-tools"), ...(ground ? tools({ open: openSite, zoom, fit }) : []));
  byId("legend").replaceChildren(...(scene ? legend(scene) : []));
  tip.hidden = true;
  if (chosen?.name !== undefined && siteCalled(chosen.name) === undefined) chosen = null;
  repaint();
  showPopup();
}

/** Opens a site's menu, and brings the site into view. @param {number} index */
export function openSite(index) {
  const site = state.ground?.sites[index];
  if (!site) return;
  if (site.at && !camera.shows(camera.toScreen(site.at), 30)) {
    [camera.x, camera.y] = site.at;
    moved();
  }
  choose({ name: site.name, at: site.at });
}

/** @param {typeof chosen} subject */
function choose(subject) {
  const hadFocus = popup.contains(document.activeElement);
  chosen = subject;
  tip.hidden = true;
  showPopup();
  if (subject)
    /** @type {HTMLElement | null} */ (
      popup.querySelector("button:not(.quiet)") ?? popup.querySelector("button")
    )?.focus();
  else if (hadFocus) element.focus({ preventScroll: true });
}

function showPopup() {
  popup.hidden = !chosen;
  ring.hidden = !chosen?.at;
  if (!chosen) return patch(popup);
  const index = siteCalled(chosen.name ?? "") ?? -1;
  const site = state.ground?.sites[index];
  const close = () => choose(null);
  patch(popup, ...(site ? siteMenu(site, detailsOf(index), close) : groundMenu(chosen.at ?? [0, 0], close)));
  placePopup();
}

function placePopup() {
  const [x, y] = chosen?.at ? camera.toScreen(chosen.at) : [0, camera.height / 2];
  Object.assign(ring.style, { left: `${x}px`, top: `${y}px` });
  placeBeside(popup, [x, y]);
}

/** @param {number} site */
function detailsOf(site) {
  return state.result?.plan?.networks?.flatMap(({ marks }) => marks).find((mark) => mark.site === site)?.details;
}

/** @param {HTMLElement} box @param {Point} pixel */
function placeBeside(box, [x, y]) {
  const { offsetWidth: width, offsetHeight: height } = box;
  const left = x + 24 + width <= camera.width ? x + 24 : x - 24 - width;
  // Where there is room on neither side, it goes below or above.
  const top = left >= 0 ? y - height / 2 : y + 24 + height <= camera.height ? y + 24 : y - 24 - height;
  box.style.left = `${clamp(left, 4, camera.width - width - 4)}px`;
  box.style.top = `${clamp(top, 4, camera.height - height - 4)}px`;
}

/** The index of the site at a pixel, or else -1. @param {Point} pixel */
function siteAt(pixel) {
  let best = { site: -1, gap: NEAR };
  for (const { site, at, radius } of scene?.marks ?? []) {
    // Of two at one spot, the larger mark is the one that is seen.
    const gap = distance(camera.toScreen(at), pixel) - radius / 4;
    if (site !== undefined && gap < best.gap) best = { site, gap };
  }
  return best.site;
}

/** @param {Point | null} pixel */
function hover(pixel) {
  const index = pixel ? siteAt(pixel) : -1;
  const site = state.ground?.sites[index];
  element.classList.toggle("over-site", Boolean(site));
  tip.hidden = !site || chosen !== null;
  if (!site?.at || chosen) return;
  tip.textContent = [site.name, ...facts(site, detailsOf(index))].join("\n");
  placeBeside(tip, camera.toScreen(site.at));
}

function repaint() {
  clearTimeout(timer);
  const atlas = state.ground?.atlas;
  canvas.hidden = !atlas || !scene;
  camera.width = element.clientWidth;
  camera.height = element.clientHeight;
  if (!atlas || !scene) return patch(byId("scale"));
  // Until it is moved by hand, the camera keeps to the whole region.
  const { x, y, scale, frame } = view.camera ?? {};
  if (frame === atlas.pixels_per_km) Object.assign(camera, { x, y, scale });
  else if (fitted.frame !== atlas.pixels_per_km || distance(fitted.size, [camera.width, camera.height]) > SLACK) {
    camera.fit(state.ground?.sites.map(({ at }) => at).filter((at) => at !== null) ?? []);
    fitted = { frame: atlas.pixels_per_km, size: [camera.width, camera.height] };
  }
  remember();

  painted = camera.grown(MARGIN);
  const ratio = Math.min(2, devicePixelRatio);
  const [width, height] = [painted.width, painted.height].map((length) => Math.round(length * ratio));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  Object.assign(canvas.style, { width: `${painted.width}px`, height: `${painted.height}px` });
  pen.setTransform(ratio, 0, 0, ratio, 0, 0);
  paint(pen, painted, MARGIN, atlas, scene);
  slide();
  patch(byId("scale"), ...scaleBar(atlas, camera.scale));
}

/** Lays the picture that was painted where the camera now has it. */
function slide() {
  const [left, top] = camera.toScreen(painted.toAtlas([0, 0]));
  canvas.style.transform = `translate(${left}px, ${top}px) scale(${camera.scale / painted.scale})`;
}

function moved() {
  fitted.frame = 0;
  view.camera = { ...camera, frame: state.ground?.atlas?.pixels_per_km ?? 0 };
  tip.hidden = true;
  if (chosen) placePopup();
  slide();
  clearTimeout(timer);
  const drift = distance(camera.toScreen([painted.x, painted.y]), [camera.width / 2, camera.height / 2]);
  timer = setTimeout(repaint, camera.scale === painted.scale && drift <= MARGIN ? LONG_PAUSE_MS : PAUSE_MS);
}

/** @param {number} factor */
function zoom(factor) {
  camera.zoom(factor);
  moved();
}

function fit() {
  view.camera = null;
  fitted.frame = 0;
  repaint();
  showPopup();
}

watch(element, camera, {
  moved,
  fit,
  hover,
  choose: (pixel) => {
    const site = state.ground?.sites[siteAt(pixel)];
    if (site) choose({ name: site.name, at: site.at });
    else choose(chosen || !scene ? null : { at: camera.toAtlas(pixel) });
  },
});
new ResizeObserver(() => {
  repaint();
  showPopup();
}).observe(element);
byId("stage").addEventListener("keydown", ({ key }) => key === "Escape" && chosen && choose(null));

/** What stands round the map's edge: its tools, its legend and its scale. */

import { siteCalled } from "../decisions.js";
import { button, h } from "../dom.js";
import { warn } from "../server.js";
import { show, state } from "../state.js";
import { folded } from "../words.js";
import { shownNetwork } from "./scene.js";
import { drawMark, strokeHauls } from "./symbols.js";

/** @import { Atlas } from "../types.js" */
/** @import { Scene } from "./scene.js" */

/** @type {Record<string, string>} */
const LEGS = { collection: "Collection", transfer: "Transfer", recycling: "Recyclables", former: "Pinned haul" };

/** @param {{open: (site: number) => void, zoom: (factor: number) => void, fit: () => void}} on */
export function tools(on) {
  /** @param {HTMLInputElement} box */
  const find = (box) => {
    const text = folded(box.value);
    if (!text) return;
    const site =
      siteCalled(box.value) ?? state.ground?.sites.findIndex(({ name }) => folded(name).includes(text)) ?? -1;
    if (site < 0) return warn(`No site is called “${box.value}”.`);
    box.value = "";
    on.open(site);
  };
  const networks = state.result?.plan?.networks ?? [];
  const choices = networks.map(({ name }) =>
    button(name, () => show({ network: name }), { "aria-pressed": name === shownNetwork()?.name }),
  );
  return [
    h("input", {
      id: "find",
      list: "site-names",
      placeholder: "Find a site",
      "aria-label": "Find a site",
      autocomplete: "off",
      // A name that is picked from the list comes with no key press.
      oninput: (event) => [undefined, "insertReplacementText"].includes(event.inputType) && find(event.target),
      onkeydown: (event) => {
        if (event.key !== "Enter") return;
        event.preventDefault();
        find(event.target);
      },
    }),
    choices.length > 1 && h("div.segments", {}, choices),
    state.ground?.atlas &&
      h(
        "div.zoom",
        {},
        button("+", () => on.zoom(1.5), { "aria-label": "Zoom in" }),
        button("−", () => on.zoom(1 / 1.5), { "aria-label": "Zoom out" }),
        button("All", on.fit, { "aria-label": "Show all the sites" }),
      ),
  ];
}

/** @param {string} text @param {(pen: CanvasRenderingContext2D) => void} draw It has 24 by 20 pixels. */
function key(text, draw) {
  const canvas = /** @type {HTMLCanvasElement} */ (h("canvas", { width: 48, height: 40 }));
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.scale(2, 2);
  pen.lineJoin = "round";
  draw(pen);
  return h("span", {}, canvas, text);
}

/** @param {Scene} scene */
export function legend({ keys, lines, marks, numbered }) {
  const legs = new Set(lines.map(({ leg }) => leg));
  const plants = marks.filter(({ shape }) => shape === "incinerator");
  /** @type {Scene["keys"]} */
  const sorts = [...new Set(plants.map(({ plant }) => plant?.existing))].map((existing) => ({
    shape: "incinerator",
    radius: 8,
    plant: { colour: numbered ? "#66727f" : "#d55e00", existing: existing === true },
    text: existing ? "Existing plant" : "New incinerator",
  }));
  const looks = keys.flatMap((look) => (look.shape === "incinerator" ? sorts : [look]));
  const strokes = Object.entries(LEGS).filter(([leg]) => legs.has(leg));
  return [
    ...looks.map((look) => key(look.text, (pen) => drawMark(pen, look, [12, 10]))),
    ...strokes.map(([leg, text]) =>
      key(text, (pen) => {
        pen.moveTo(2, 10);
        pen.lineTo(22, 10);
        const colour = numbered && leg === "transfer" ? "#66727f" : null;
        strokeHauls(pen, { leg, colour, shared: false, width: leg === "former" ? 1 : 3 }, numbered);
      }),
    ),
  ];
}

/** A round distance, and the credits. @param {Atlas} atlas @param {number} scale Pixels for a unit of the atlas. */
export function scaleBar({ pixels_per_km, credits }, scale) {
  const most = 100 / (pixels_per_km * scale);
  const power = 10 ** Math.floor(Math.log10(most));
  const km = power * ([5, 2].find((step) => step * power <= most) ?? 1);
  const words = km < 1 ? `${Math.round(1000 * km)} m` : `${km} km`;
  return [h("span.length", { share: km / most }, words), h("small", {}, credits.join(" "))];
}

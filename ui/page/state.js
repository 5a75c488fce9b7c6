/** What the server has said, what this tab has open, and who to tell when either changes. */

/** @import { Control, State } from "./types.js" */

/** It has all its parts once the first news has come. */
export const state = /** @type {State} */ ({ version: 0 });

/** What is this tab's own. It is kept over a reload. */
export const view = {
  tab: "data",
  network: "Waste",
  /** The table that is shown under the map, by its role and file. */
  table: "",
  /** Where the map was moved to by hand, and in which atlas. @type {{x: number, y: number, scale: number, frame: number} | null} */
  camera: null,
  /** The folds that are open. @type {Record<string, boolean>} */
  open: {},
  /** What is half chosen or typed, by the id of its field. @type {Record<string, string>} */
  drafts: {},
};
Object.assign(view, JSON.parse(sessionStorage.getItem(location.pathname) ?? "{}"));

/** @type {(() => void)[]} */
const listeners = [];

/** @param {() => void} listener */
export function onChange(listener) {
  listeners.push(listener);
}

export function redraw() {
  if (state.version > 0) for (const listener of listeners) listener();
}

export function remember() {
  sessionStorage.setItem(location.pathname, JSON.stringify(view));
}

/** @param {Partial<typeof view>} changes */
export function show(changes) {
  Object.assign(view, changes);
  remember();
  redraw();
}

/** @param {string} id @param {string} value */
export function draft(id, value) {
  show({ drafts: { ...view.drafts, [id]: value } });
}

/** The values that a setting has: the page's own, or else those in the files. @param {string} name */
export function valuesOf(name) {
  return state.study.settings[name] ?? state.reading?.filed[name] ?? [];
}

/** @param {string} name @returns {Control | undefined} */
export function controlOf(name) {
  return state.setup.controls.find((control) => control.name === name);
}

/** The open panel. */
export function tab() {
  return view.tab;
}

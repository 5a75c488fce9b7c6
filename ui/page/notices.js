/** Errors and warnings, with a button for each cure that they offer. */

import { button, h } from "./dom.js";
import { edit } from "./server.js";
import { controlOf, show, state, view } from "./state.js";
import { capitalised, describe, titleOf } from "./words.js";

/** @import { Edit, Notice, Piece } from "./types.js" */

/** The groups of settings that say how to read the files. */
export const DATA_GROUPS = ["Files", "Reading", "Facilities", "Roads"];

/** The notices that the panel being built has not placed yet. @type {Set<Notice>} */
let unplaced = new Set();

/** The panel in which a notice belongs. @param {Notice} notice */
export function homeOf({ control, file }) {
  const group = controlOf(control ?? "")?.group;
  return (group ? DATA_GROUPS.includes(group) : file || !state.ground) ? "data" : "settings";
}

/** The notices of one panel. @param {string} panel */
export function noticesOf(panel) {
  const notices = state.study.files.length > 0 ? state.result?.notices : [];
  return (notices ?? []).filter((notice) => homeOf(notice) === panel);
}

/** Starts on a panel, whose controls will each take their own notices. @param {string} panel */
export function beginPanel(panel) {
  unplaced = new Set(noticesOf(panel));
}

/** Takes the notices that belong here, so that none is shown twice. @param {(notice: Notice) => boolean} belongs */
export function take(belongs) {
  const taken = [...unplaced].filter(belongs);
  for (const notice of taken) unplaced.delete(notice);
  return taken.map(render);
}

/** Whether an error only sums up the cures of the others. @param {Notice} notice */
export function isSummary({ is_error, file, cure }) {
  return is_error && file === null && cure.some(({ button }) => button);
}

/** @param {Notice} notice */
export function render(notice) {
  const { is_error, file, row, column, message, cure } = notice;
  const place = [file, row && `row ${row}`, column && `column “${column}”`].filter(Boolean).join(", ");
  if (isSummary(notice) && cure[1]?.button) return suggestion(message, cure[1].button, cure.slice(2));
  return h(
    `div.notice.${is_error ? "error" : "warning"}`,
    {},
    h("small", {}, is_error ? "Error" : "Warning", place && ` in ${place}`),
    h("p", {}, sentence(message), cure.length > 0 && [" ", ...sentence(cure)]),
  );
}

/** All the cures, to be taken up at once. @param {Piece[]} message @param {Edit[]} edits @param {Piece[]} after */
function suggestion(message, edits, after) {
  const outcome = message.map(({ text }) => ({
    text: text?.replace(/^the flags above .*? give/, "these changes give"),
  }));
  const rest = after.map((piece, at) => (at === 0 && piece.text ? { text: piece.text.replace(/^\. /, "") } : piece));
  return h(
    "div.notice.suggestion",
    {},
    h("p", {}, sentence(outcome)),
    h(
      "ul",
      {},
      edits.map((it) => h("li", {}, describe(it))),
    ),
    button("Make these changes", () => edit("Make the suggested changes", ...edits), { class: "primary" }),
    rest.length > 0 && h("p", {}, sentence(rest)),
  );
}

/** @param {Piece[]} pieces */
function sentence(pieces) {
  const nodes = pieces.map(({ text = "", link, button: edits }, at) => {
    if (link) return button(titleOf(link), () => goTo(link), { class: "link" });
    if (edits) {
      const words = edits.map(describe).join(" · ");
      return button(words, () => edit(words, ...edits), { class: "cure" });
    }
    // A sentence may start with a file's name, which keeps its case.
    return at === 0 && /^[a-z]+( |$)/.test(text) ? capitalised(text) : text;
  });
  return [...nodes, "."];
}

/** Opens the panel that has a setting, and moves to its control. @param {string} name */
export function goTo(name) {
  const group = controlOf(name)?.group ?? "";
  show({ tab: DATA_GROUPS.includes(group) ? "data" : "settings", drafts: { ...view.drafts, search: "" } });
  const field = document.querySelector(`[data-setting="${CSS.escape(name)}"]`) ?? document.getElementById("files");
  for (let fold = field?.closest("details"); fold; fold = fold.parentElement?.closest("details")) fold.open = true;
  field?.scrollIntoView({ block: "center" });
  /** @type {HTMLElement | null | undefined} */ (field?.querySelector("input, select, button"))?.focus();
}

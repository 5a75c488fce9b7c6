/** What lies over the map when there is no plan to draw: what is wrong, and a button for each remedy. */

import { button, h } from "../dom.js";
import { goTo, homeOf, isSummary, render } from "../notices.js";
import { act, edit } from "../server.js";
import { show, state, tab } from "../state.js";
import { count, money, plain } from "../words.js";

/** @import { Edit, Notice, Remedy, Result } from "../types.js" */

const MOST_REASONS = 3;

export function card() {
  const { result, study, ground } = state;
  if (study.files.length === 0)
    return h("section", {}, h("h2", {}, "Drop your files here"), h("p", {}, "Or open an example."));
  if (result?.status === "infeasible") return h("section.result", {}, ...noPlan(result));
  if (result?.status === "error") return h("section.result", {}, ...errors(result.notices.filter((it) => it.is_error)));
  if (!ground && state.work) return h("section", {}, h("p.working", {}, "Getting the map ready…"));
  if (ground && !ground.atlas) {
    return h(
      "section",
      {},
      h("p", {}, "The sites have no coordinates, so there is no map. Find a site by its name to decide on it."),
    );
  }
  return null;
}

/** @param {Notice[]} notices */
function errors(notices) {
  const shown = notices.findLast(isSummary) ?? notices[0];
  const home = homeOf(shown);
  const find = () => (shown.control ? goTo(shown.control) : goToNotices(home));
  return [
    h("h2", {}, home === "data" ? "The files need a word from you" : "These settings do not fit"),
    render(shown),
    h(
      "p.buttons",
      {},
      (tab() !== home || notices.length > 1) && button(notices.length > 1 ? "See each error" : "Show where", find),
      undoButton(),
    ),
  ];
}

/** @param {string} panel */
function goToNotices(panel) {
  show({ tab: panel });
  document.querySelector("#side .notice.error")?.scrollIntoView({ block: "center" });
}

function undoButton() {
  const { undo } = state.study;
  return undo && button(undo.length < 50 ? `Undo “${undo}”` : "Undo the last change", () => act("undo"));
}

/** @param {Result} result */
function noPlan({ why }) {
  const more = (why?.reasons.length ?? 0) - MOST_REASONS;
  const reasons = why?.reasons.slice(0, MOST_REASONS).map((reason) => h("p", {}, plain(reason)));
  const advice = why?.remedies.length
    ? "Any one of these changes gives a plan:"
    : why?.undecided.length
      ? "The search for a remedy was stopped."
      : "No change to one setting gives a plan. Change several, or the data.";
  return [
    h("h2", {}, "No plan meets all the rules"),
    reasons,
    more > 0 && h("p", {}, `And ${count(more, "more reason")}.`),
    h("p", {}, h("strong", {}, why ? advice : "Looking for changes that give one…")),
    h("div.remedies", {}, why?.remedies.map(remedy)),
    why?.remedies.some((it) => it.adds_free_incinerators) &&
      h("p.hint", {}, "New incinerators cost nothing here, which favours more of them."),
    h("p.buttons", {}, undoButton()),
  ];
}

/** @param {Remedy} remedy */
function remedy({ words, settings, total }) {
  /** @type {Edit[]} */
  const edits = settings.map(([key, values]) => ({ key, how: "set", values }));
  const onclick = () => edit(plain(words), ...edits);
  return h(
    "button.remedy",
    { type: "button", onclick },
    h("span", {}, plain(words)),
    h("small", {}, `${money(total)} a year`),
  );
}

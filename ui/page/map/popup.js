/** What a click on the map offers: the decisions at a site, or a new plot on open ground. */

import { choiceAt, decide } from "../decisions.js";
import { button, h } from "../dom.js";
import { goTo } from "../notices.js";
import { act } from "../server.js";
import { show, state, valuesOf, view } from "../state.js";
import { capitalised, KINDS, NOUNS, whole } from "../words.js";

/** @import { Choice } from "../decisions.js" */
/** @import { Kind, Point, Site } from "../types.js" */

/** Whether the study plans recycling centres at all. */
function hasRecycling() {
  return (
    Number(valuesOf("max-centres").at(-1)) > 0 || state.ground?.sites.some(({ exists }) => exists.includes("centre"))
  );
}

/** Shows the network that a decision bears on. @param {Kind} kind */
function showNetworkOf(kind) {
  const network = kind === "centre" ? "Recycling" : "Waste";
  if (network !== view.network) show({ network });
}

/** @param {string} title @param {() => void} close */
function heading(title, close) {
  return h(
    "header",
    {},
    h("h2", { id: "popup-title" }, title),
    button("×", close, { "aria-label": "Dismiss", class: "quiet", tabindex: -1 }),
  );
}

/** The lines that tell of a site, without its name. @param {Site} site @param {string | undefined} details */
export function facts({ waste, recyclables }, details) {
  const amounts = [
    waste > 0 && `Waste: ${whole(waste)} t a year`,
    recyclables > 0 && `Recyclables: ${whole(recyclables)} t a year`,
  ];
  return details?.split("\n").slice(1) ?? amounts.filter((line) => line !== false);
}

/** @param {Site} site @param {string | undefined} details @param {() => void} close */
export function siteMenu(site, details, close) {
  const { name, exists, hosts } = site;
  /** @param {Kind} kind */
  const row = (kind) => {
    const present = choiceAt(name, kind);
    /** @type {[Choice, string][]} */
    const choices = [
      ["open", exists.includes(kind) ? "Keep" : "Build"],
      ["close", exists.includes(kind) ? "Close" : "Forbid"],
      ["free", "Free"],
    ];
    const buttons = choices.map(([choice, words]) => {
      const choose = () => {
        decide({ name, kind, choice });
        close();
        showNetworkOf(kind);
      };
      return button(words, choose, {
        "aria-pressed": choice === present,
        title: choice === "free" && "Leave it to the plan",
      });
    });
    const noun = capitalised(NOUNS[kind]);
    return h("div.pair", { role: "group", "aria-label": noun }, h("span", {}, noun), h("div.segments", {}, buttons));
  };
  const kinds = KINDS.filter(
    (kind) => exists.includes(kind) || (hosts.includes(kind) && (kind !== "centre" || hasRecycling())),
  );
  const remove = () => {
    act("remove-plot", { name });
    close();
  };
  return [
    heading(name, close),
    h(
      "ul.lines",
      {},
      facts(site, details).map((line) => h("li", {}, line)),
    ),
    kinds.length > 0 ? kinds.map(row) : h("p.hint", {}, "The data allow no facility here."),
    state.study.plots.some((plot) => plot.name === name) && h("p", {}, button("Remove this plot", remove)),
  ];
}

/** @param {Point} at @param {() => void} close */
export function groundMenu(at, close) {
  if (!state.ground?.takes_plots) {
    const why =
      "The distances come from a table, which has none to a new plot. Add the plot to your tables, or take a road extract in their place.";
    return [heading("Open ground", close), h("p.hint", {}, why), button("See the files", () => goTo("roads"))];
  }
  /** @param {Kind} kind */
  const build = (kind) => {
    act("add-plot", { at, kind });
    close();
    showNetworkOf(kind);
  };
  const kinds = KINDS.filter((kind) => kind !== "centre" || hasRecycling());
  return [
    heading("Try a new plot here", close),
    h(
      "div.remedies",
      {},
      kinds.map((kind) => button(`Build ${kind === "incinerator" ? "an" : "a"} ${NOUNS[kind]}`, () => build(kind))),
    ),
  ];
}

/** The plan in words and figures: the decisions taken, what differs from the pinned plan, the facilities and the bill. */

import { block, table } from "../blocks.js";
import { decide, decisions, inWords, siteCalled } from "../decisions.js";
import { button, h } from "../dom.js";
import { openSite } from "../map/map.js";
import { act, ask } from "../server.js";
import { state } from "../state.js";
import { capitalised, count, KINDS, NOUNS, whole } from "../words.js";

/** @import { Change, Open, Plan } from "../types.js" */

/** More facilities of a kind than this are left to the report. */
const MOST_LISTED = 40;

export function planPanel() {
  const plan = state.result?.plan;
  return [decided(), pinned(), plan && h("div.result", {}, ...account(plan))];
}

/** A site's name, which finds it on the map. @param {string} name @param {string} [words] */
function siteLink(name, words = name) {
  const site = siteCalled(name);
  return site === undefined ? words : button(words, () => openSite(site), { class: "link" });
}

function decided() {
  /** @param {string} words @param {() => unknown} remove @param {string} name */
  const item = (words, remove, name) =>
    h("li", {}, siteLink(name, words), button("×", remove, { "aria-label": `Take back: ${words}`, class: "quiet" }));
  const items = [
    ...decisions().map((it) => item(inWords(it), () => decide({ ...it, choice: "free" }), it.name)),
    ...state.study.plots.map(({ name }) => item(`${name} is on the map`, () => act("remove-plot", { name }), name)),
  ];
  if (items.length === 0 && !state.ground) return null;
  const ground = state.ground?.takes_plots ? " Click open ground to try a new plot." : "";
  return h(
    "section.decided",
    {},
    h("h2", {}, items.length > 0 ? "Your decisions" : "What if…?"),
    items.length > 0
      ? h("ul.decisions", {}, items)
      : h("p.hint", {}, `Click a site on the map to build there, forbid it or close it.${ground}`),
  );
}

function pinned() {
  if (!state.pin) return null;
  const { difference, is_present } = state.pin;
  /** @param {string} verb @param {Change[]} changes */
  const sentences = (verb, changes) =>
    KINDS.map((kind) => {
      const names = changes.filter((it) => it.kind === kind).map(({ name }) => name);
      const links = names
        .slice(0, MOST_LISTED)
        .map((name, at) => h("span.listed", {}, siteLink(name), at < names.length - 1 && ","));
      return (
        names.length > 0 &&
        h("li", {}, `${verb} ${count(names.length, NOUNS[kind])}: `, links, names.length > MOST_LISTED && "…")
      );
    });
  const movers = difference?.moves.filter(({ leg }) => leg !== "transfer").length ?? 0;
  const changes = difference && [
    ...sentences("Adds", difference.opened),
    ...sentences("Drops", difference.closed),
    ...sentences("Resizes", difference.resized),
    h(
      "li",
      {},
      movers > 0
        ? `${count(movers, "collection")} from towns ${movers > 1 ? "go" : "goes"} elsewhere`
        : "No town sends elsewhere",
    ),
  ];
  return h(
    "section.pinned",
    {},
    h("h2", {}, "Against the pinned plan"),
    is_present
      ? h("p.hint", {}, "This is the pinned plan. Change anything to see what differs.")
      : [
          difference && h("div.result", {}, h("ul", {}, changes), table(difference.table)),
          h(
            "p.buttons",
            {},
            button("Return to it", () => act("restore")),
            button("Unpin", () => ask("unpin")),
          ),
        ],
  );
}

/** @param {Plan} plan */
function account({ money, network, facilities, page }) {
  const pairs = [...money.slice(1), ...network].map(([label, value]) =>
    h("div", {}, h("dt", {}, label), h("dd", {}, value)),
  );
  return [
    h("h2", {}, "The plan"),
    h("dl.facts", {}, pairs),
    h("p.hint", {}, state.result?.verdict ?? "The search goes on."),
    KINDS.flatMap((kind) =>
      loads(
        capitalised(`${NOUNS[kind]}s`),
        facilities.filter((it) => it.kind === kind),
      ),
    ),
    page.blocks.map(block),
  ];
}

/** @param {string} title @param {Open[]} facilities */
function loads(title, facilities) {
  /** @param {Open} open */
  const row = ({ site, noun, existing, load, capacity }) =>
    h(
      "li",
      { title: `${existing ? "Existing" : "New"} ${noun}${capacity ? `, for up to ${whole(capacity)} t a year` : ""}` },
      h("span", {}, siteLink(state.ground?.sites[site]?.name ?? ""), !existing && h("span.badge", {}, "new")),
      h("span.right", {}, load > 0 ? `${whole(load)} t` : "idle"),
      h(capacity ? "span.meter" : "span", { share: capacity ? load / capacity : 0 }),
    );
  const largest = facilities.toSorted((one, other) => other.load - one.load).slice(0, MOST_LISTED);
  const rest = facilities.length - largest.length;
  if (largest.length === 0) return [];
  return [
    h("h2", {}, title),
    h("ul.loads", {}, largest.map(row)),
    rest > 0 && h("p.hint", {}, `The report lists ${whole(rest)} more.`),
  ];
}

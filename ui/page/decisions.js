/** What has been decided at a site: that it must host a facility, that it must not, or nothing. */

import { edit } from "./server.js";
import { state, valuesOf } from "./state.js";
import { folded, KINDS, NOUNS } from "./words.js";

/** @import { Edit, Kind, Site } from "./types.js" */
/** @typedef {"open" | "close" | "free"} Choice */
/** @typedef {{name: string, kind: Kind, choice: Choice}} Decision */

/** The settings that list the sites with a choice. @param {Kind} kind @param {Choice} choice */
function listsOf(kind, choice) {
  return kind === "incinerator" && choice === "open" ? ["open-incinerator", "incinerator"] : [`${choice}-${kind}`];
}

/** @returns {Decision[]} */
export function decisions() {
  /** @type {Choice[]} */
  const choices = ["open", "close"];
  return KINDS.flatMap((kind) =>
    choices.flatMap((choice) =>
      listsOf(kind, choice).flatMap((list) => valuesOf(list).map((name) => ({ name, kind, choice }))),
    ),
  );
}

/** @param {string} name @param {Kind} kind @returns {Choice} */
export function choiceAt(name, kind) {
  return decisions().find((it) => it.kind === kind && isSame(it.name, name))?.choice ?? "free";
}

/** Each site's index by its name, and by its folded name. @type {WeakMap<Site[], Map<string, number>[]>} */
const indices = new WeakMap();

/** The index of the site with a name: spelt just so, or else in any case and with any accents. @param {string} name */
export function siteCalled(name) {
  const sites = state.ground?.sites ?? [];
  const [exact, loose] =
    indices.get(sites) ?? [String, folded].map((key) => new Map(sites.map((site, at) => [key(site.name), at])));
  indices.set(sites, [exact, loose]);
  return exact.get(name) ?? loose.get(folded(name));
}

/** Whether two names are of one site. @param {string} one @param {string} other */
function isSame(one, other) {
  return one === other || (siteCalled(one) ?? -1) === siteCalled(other);
}

/** @param {Decision} decision */
export function inWords({ name, kind, choice }) {
  const exists = state.ground?.sites[siteCalled(name) ?? -1]?.exists.includes(kind);
  const verbs = { open: exists ? "Keep the" : "Build the", close: exists ? "Close the" : "No", free: "Free the" };
  return `${verbs[choice]} ${NOUNS[kind]} at ${name}`;
}

/** @param {Decision} decision */
export function decide(decision) {
  const { name, kind, choice } = decision;
  const lists = [...listsOf(kind, "open"), ...listsOf(kind, "close")];
  /** @type {Edit[]} */
  const edits = lists.map((key) => {
    const spellings = valuesOf(key).filter((listed) => isSame(listed, name));
    if (key !== `${choice}-${kind}`) return { key, how: "remove", values: [name, ...spellings] };
    return { key, how: "add", values: [spellings[0] ?? name] };
  });
  return edit(inWords(decision), ...edits);
}

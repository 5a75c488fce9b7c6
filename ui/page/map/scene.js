/** What the map shows of the state: one network of the plan, the decisions, and what differs from the pinned plan. */

import { decisions, siteCalled } from "../decisions.js";
import { state, view } from "../state.js";
import { extra } from "../words.js";

/** @import { Ground, Kind, Line, Look, Mark, Network, Point } from "../types.js" */
/** @typedef {Look & {at: Point, site?: number, details?: string}} Placed */
/** @typedef {{at: Point, text: string, radius: number, isBold: boolean}} Label */

/**
 * @typedef {object} Scene
 * @property {Line[]} lines
 * @property {Placed[]} marks From the bottom to the top.
 * @property {Label[]} labels The first have first claim to room.
 * @property {(Look & {text: string})[]} keys
 * @property {boolean} numbered
 */

/** @type {Record<Kind, string>} */
const STANDING = { station: "existing", centre: "kept-centre", incinerator: "incinerator" };

/** What each mark that the reports lack means. @type {Record<string, string>} */
const MEANINGS = {
  forced: "You keep or build",
  forbidden: "You forbid",
  added: "Not in the pinned plan",
  dropped: "Only in the pinned plan",
  moved: "Sends elsewhere",
};

/** The network that is shown, if there is a plan. */
export function shownNetwork() {
  const networks = state.result?.plan?.networks;
  return networks?.find(({ name }) => name === view.network) ?? networks?.[0];
}

/** The sites and the facilities that stand, where there is no plan. @param {Ground} ground @returns {Network} */
function bare({ sites }) {
  const radius = sites.length > 120 ? 1.7 : 2.8;
  const plant = { colour: "#d55e00", existing: true };
  /** @type {Mark[]} */
  const marks = sites.map(({ exists, waste, recyclables }, site) =>
    exists.length > 0
      ? { site, shape: STANDING[exists[0]], radius: 6, plant: exists[0] === "incinerator" ? plant : null }
      : { site, shape: waste + recyclables > 0 ? "town" : "plot", radius },
  );
  return { name: "", numbered: false, keys: [], lines: [], marks };
}

/** @param {Ground} ground @returns {Scene} */
export function compose(ground) {
  const { sites } = ground;
  const network = shownNetwork() ?? bare(ground);
  /** @param {string} subject A kind of facility, or a leg. */
  const isShown = (subject) =>
    !network.name || ["centre", "recycling"].includes(subject) === (network.name === "Recycling");
  /** @type {Placed[]} */
  const marks = network.marks.flatMap((mark) => {
    const at = sites[mark.site]?.at;
    return at ? [{ ...mark, at }] : [];
  });
  const radii = new Map(
    marks.toSorted((one, other) => one.radius - other.radius).map((it) => [String(it.at), it.radius]),
  );
  /** @param {string} shape @param {Point | null | undefined} at @param {number} clearance @returns {Placed[]} */
  const ring = (shape, at, clearance) =>
    at ? [{ shape, at, radius: 1.3 * Math.max(3, radii.get(String(at)) ?? 0) + clearance }] : [];

  const decided = decisions().filter(({ kind }) => isShown(kind));
  const over = decided.flatMap(({ name, choice }) =>
    ring(choice === "open" ? "forced" : "forbidden", sites[siteCalled(name) ?? -1]?.at, 4),
  );
  const difference = state.pin?.difference;
  const [opened, closed] = [difference?.opened, difference?.closed].map(
    (list) => list?.filter(({ kind }) => isShown(kind)) ?? [],
  );
  const under = [
    ...opened.flatMap(({ at }) => ring("added", at, 9)),
    ...closed.flatMap(({ at }) => ring("dropped", at, 9)),
  ];
  const moves = difference?.moves.filter(({ leg }) => isShown(leg) && leg !== "transfer") ?? [];
  const movers = new Set(moves.map(({ at }) => String(at)));
  for (const mark of marks.filter(({ shape, at }) => shape === "town" && movers.has(String(at)))) {
    Object.assign(mark, { shape: "moved", radius: 1.4 * mark.radius });
  }
  const former = moves.flatMap(({ at, before }) =>
    before.flatMap((to) => (at ? [{ leg: "former", colour: null, shared: false, width: 1, points: [at, to] }] : [])),
  );

  const all = [...under, ...marks, ...over];
  const shapes = new Set(all.map(({ shape }) => shape));
  const keys = Object.entries(MEANINGS).filter(([shape]) => shapes.has(shape));
  return {
    lines: [...former, ...network.lines],
    marks: all,
    labels: labels(ground, marks, new Set([...under, ...over].map(({ at }) => String(at))), isShown),
    keys: [...network.keys, ...keys.map(([shape, text]) => ({ shape, text, radius: shape === "moved" ? 4 : 7 }))],
    numbered: network.numbered,
  };
}

/**
 * A name for each marked site: ranked hosts and ringed sites first, then facilities by size, and then towns by waste.
 * @param {Ground} ground
 * @param {Placed[]} marks
 * @param {Set<string>} ringed
 * @param {(kind: string) => boolean} isShown
 */
function labels({ sites }, marks, ringed, isShown) {
  const answer = view.tab === "questions" ? state.question?.answer : undefined;
  const hosts = answer?.kind && isShown(answer.kind) ? answer.rows.filter((row) => typeof row.extra === "number") : [];
  const ranks = new Map(hosts.map((row, place) => [row.site, { place, cost: row.extra ?? 0 }]));
  const largest = new Map(
    marks.toSorted((one, other) => one.radius - other.radius).map((mark) => [mark.site ?? 0, mark]),
  );
  const named = [...largest].map(([site, { at, radius, shape }]) => {
    const rank = ranks.get(site);
    const isRinged = ringed.has(String(at));
    const isFacility = !["town", "moved", "split", "plot"].includes(shape);
    const name = sites[site].name.length > 30 ? `${sites[site].name.slice(0, 29)}…` : sites[site].name;
    return {
      at,
      text: rank && rank.cost >= 0.5 ? `${name} ${extra(rank.cost)}` : name,
      radius: isRinged ? 1.3 * radius + 10 : radius,
      isBold: isFacility,
      order: [
        rank ? -rank.place : -1e9,
        shape === "incinerator" ? 2 : Number(isRinged),
        Number(isFacility),
        sites[site].waste,
      ],
    };
  });
  return named.sort((one, other) => other.order.map((key, at) => key - one.order[at]).find(Boolean) ?? 0);
}

/** Numbers and names, as a planner reads them. */

import { controlOf, valuesOf } from "./state.js";

/** @import { Control, Edit, Kind } from "./types.js" */

/** @type {Kind[]} */
export const KINDS = ["incinerator", "station", "centre"];

/** @type {Record<Kind, string>} */
export const NOUNS = { incinerator: "incinerator", station: "transfer station", centre: "recycling centre" };

const WHOLE = new Intl.NumberFormat("en-GB", { maximumFractionDigits: 0, signDisplay: "negative" });

/** @param {number} number */
export function whole(number) {
  return WHOLE.format(number);
}

/** @param {number} number @param {string} noun */
export function count(number, noun) {
  return `${whole(number)} ${noun}${number === 1 ? "" : "s"}`;
}

function currency() {
  return valuesOf("currency").at(-1)?.trim() || "€";
}

/** @param {number} amount */
export function money(amount) {
  const symbol = currency();
  return `${amount <= -0.5 ? "−" : ""}${symbol}${/\p{L}$/u.test(symbol) ? " " : ""}${whole(Math.abs(amount))}`;
}

/** An amount with its sign. @param {number} amount */
export function extra(amount) {
  return (amount >= 0.5 ? "+" : "") + money(amount);
}

/** A gap, never rounded down. @param {number} share */
export function percent(share) {
  return `${Math.ceil(share * 1e4) / 100}%`;
}

/** @param {string} text */
export function capitalised(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** A name without its case or accents, as the reader compares them. @param {string} name */
export function folded(name) {
  return name.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().trim();
}

/** @param {string} name */
export function titleOf(name) {
  return controlOf(name)?.title ?? capitalised(name.replace(/[-.]/g, " "));
}

/** A sentence with each setting called by its title. @param {string} text */
export function plain(text) {
  return text.replace(/\b[a-z]+(?:-[a-z0-9]+)+\b/g, (name) => (controlOf(name) ? `“${titleOf(name)}”` : name));
}

/** @param {Control} control */
export function unitOf({ kind, placeholder }) {
  /** @type {Record<string, string>} */
  const units = { MONEY: currency(), TONNES: "t", METRES: "m", MINUTES: "min", FACTOR: "×", N: "", WEIGHT: "" };
  return kind === "number" ? (units[placeholder] ?? placeholder.toLowerCase()) : "";
}

/** A control's help without what only the command needs, and its default. @param {Control} control */
export function helpOf({ help }) {
  const [, meaning, usual] = help.match(/^(.*?)(?: \[default: (.*)\])?$/s) ?? [];
  return { meaning: plain(meaning.replace(/; repeat [^.]*/, "")), usual: usual ?? "" };
}

/** @param {Edit} edit */
export function describe({ key, how, values }) {
  const title = titleOf(key);
  const control = controlOf(key);
  if (control?.kind === "switch" && values.length > 0) return values[0] === "true" ? title : `${title}: no`;
  const unit = control && values.length > 0 ? unitOf(control) : "";
  const shown = values.map((value) => value.replace("!=", " is not ").replace("=", " = ")).join(", ");
  return `${title}: ${how === "remove" ? "without " : ""}${shown || "the default"} ${unit}`.trim();
}

/** How one table is read: its sheet, its columns, its rows and its keys, each chosen from what the table has. */

import { change, chips, field, settingField, textBox, twice } from "../controls.js";
import { h, select } from "../dom.js";
import { take } from "../notices.js";
import { edit } from "../server.js";
import { controlOf, draft, state, valuesOf, view } from "../state.js";
import { capitalised, folded, titleOf, whole } from "../words.js";

/** @import { Column, Control, Sample } from "../types.js" */

/** @type {Record<string, string>} */
export const ROLES = {
  sites: "Towns",
  join: "Places",
  facilities: "Facilities",
  collection: "Collection distances",
  transfer: "Transfer distances",
  "collection-times": "Collection minutes",
  "transfer-times": "Transfer minutes",
};

/** The plain settings that stand on a table's own card. @type {Record<string, string[]>} */
const PLAIN = {
  sites: ["waste-unit", "sum-rows", "skip-missing"],
  facilities: ["facilities-kind", "facilities-status", "facilities-unit"],
};

/** @type {Record<string, string>} */
const SHEETS = { sites: "sheet", join: "join-sheet", facilities: "facilities-sheet" };

/** The settings that need no field elsewhere. */
export const OWN_SETTINGS = new Set([
  ...PLAIN.sites,
  ...PLAIN.facilities,
  ...Object.values(SHEETS),
  ...["column", "where", "on", "facilities-column", "facilities-where"],
]);

/** The fields that are always offered. @type {Record<string, string[]>} */
const NEEDED = { sites: ["name", "waste"], facilities: ["name", "capacity"] };

/** @type {Record<string, string>} */
const FIELD_TITLES = { lat: "Latitude", lon: "Longitude", co2: "CO2", room: "Room left" };

/** @param {string} name */
export function fieldTitle(name) {
  return FIELD_TITLES[name] ?? capitalised(name.replaceAll("_", " ").replace("co2", "CO2"));
}

/** What a column was read as, or would be. @param {Sample} sample @param {Column} column */
export function readAs(sample, column) {
  const account = state.reading?.tables.find(({ role, file }) => role === sample.role && file === sample.label);
  const namesakes = sample.columns.filter(({ header }) => header === column.header);
  const read = account?.columns.filter(({ header }) => header === column.header)[namesakes.indexOf(column)];
  return read ?? { field: column.field, unit: null };
}

/** @param {Sample} sample @param {number} at Its place among the tables. */
export function tableCard(sample, at) {
  const { role, sheets, columns, count } = sample;
  const id = `table-${at}`;
  const plain = (PLAIN[role] ?? []).map(controlOf);
  const sheet = controlOf(SHEETS[role]);
  const asksSheet = sheets.length > 1 || columns.length === 0 || valuesOf(SHEETS[role] ?? "").length > 0;
  const fields = [
    sheet && asksSheet && settingField(sheet, `${id}-sheet`, sheets.length > 0 ? sheets : sheet.choices),
    !sheet && pairFields(sample, id),
    role in NEEDED && columns.length > 0 && [columnFields(sample, id), filter(sample, id)],
    role === "join" && columns.length > 0 && keys(sample, id),
    plain.map((control) => control && settingField(control, `${id}-${control.name}`, choicesFor(control, sample))),
  ];
  const rows = count && (count[0] === count[1] ? whole(count[1]) : `${whole(count[0])} of ${whole(count[1])}`);
  return h(
    "section.table",
    { id },
    h("h2", {}, ROLES[role] ?? role, h("small", {}, sample.file, rows && `, ${rows} rows`)),
    take(({ file, control }) => file === sample.label && !(control && controlOf(control)?.kind !== "file")),
    ...fields,
  );
}

/** A kind or a status may also be given for each value in its column. @param {Control} control @param {Sample} sample */
function choicesFor({ name, choices }, sample) {
  const values = sample.columns.find((it) => `facilities-${readAs(sample, it).field}` === name)?.values ?? [];
  if (values.length === 0 || name === "facilities-unit") return choices;
  return [...choices, ...values.flatMap(([value]) => (value ? choices.map((choice) => `${value}=${choice}`) : []))];
}

/** A table's columns, with those of the table that is joined to it. @param {Sample} sample */
function reach(sample) {
  const joined = sample.role === "sites" ? (state.reading?.samples.filter(({ role }) => role === "join") ?? []) : [];
  return [sample, ...joined].flatMap((own) =>
    own.columns.map((column) => ({
      ...column,
      ...readAs(own, column),
      words: own === sample ? column.address : `${column.header} (places)`,
    })),
  );
}

/** @param {{address: string, words: string}} column @returns {[string, string]} */
const option = ({ address, words }) => [address, words];

/** A list of the columns for each field. @param {Sample} sample @param {string} id */
function columnFields(sample, id) {
  const name = sample.role === "sites" ? "column" : "facilities-column";
  const columns = reach(sample);
  const given = state.study.settings[name] ?? [];
  /** @param {string} wanted */
  const columnOf = (wanted) => columns.find((column) => column.field === wanted);
  const added = view.drafts[`${id}-field`];
  const shown = sample.fields.filter((it) => NEEDED[sample.role].includes(it) || columnOf(it) || it === added);
  /** @param {string} wanted */
  const row = (wanted) => {
    /** @param {string} address */
    const choose = (address) => {
      const values = [...given.filter((pair) => !pair.startsWith(`${wanted}=`)), `${wanted}=${address}`];
      edit(`${fieldTitle(wanted)}: ${address || "no column"}`, { key: name, how: "set", values });
    };
    const own = `${id}-${wanted}`;
    const list = select(
      { id: own, value: columnOf(wanted)?.address ?? "" },
      [["", "None"], ...columns.map(option)],
      choose,
    );
    return h("div.pair", { id: `pair-${own}` }, h("label", { for: own }, fieldTitle(wanted)), list);
  };
  /** @type {[string, string][]} */
  const others = sample.fields.filter((it) => !shown.includes(it)).map((it) => [it, fieldTitle(it)]);
  const more = select({ id: `${id}-field` }, [["", "Read another column as…"], ...others], (it) =>
    draft(`${id}-field`, it),
  );
  return field({ name, id: `${id}-field`, title: "Columns", isWide: true }, shown.map(row), more);
}

/** The conditions on the rows, and the lists from which to add one. @param {Sample} sample @param {string} id */
function filter(sample, id) {
  const name = sample.role === "sites" ? "where" : "facilities-where";
  const columns = reach(sample);
  const column = columns.find(({ address }) => address === view.drafts[`${id}-where`]);
  const sign = view.drafts[`${id}-sign`] || "=";
  /** @param {string} value */
  const add = (value) => value && change(name, "add", `${column?.address}${sign}${value}`);
  /** @type {[string, string][] | undefined} */
  const values = column?.values
    ?.filter(([value]) => value)
    .map(([value, rows]) => [value, `${value} (${whole(rows)})`]);
  const label = { id: `${id}-value`, "aria-label": "Value" };
  /** @type {[string, string][]} */
  const signs = Object.entries({ "=": "is", "!=": "is not" });
  return field(
    { name, id: `${id}-where`, title: titleOf(name), isWide: true },
    chips(name),
    select(
      { id: `${id}-where`, value: column?.address ?? "" },
      [["", "Choose by a column…"], ...columns.map(option)],
      (it) => draft(`${id}-where`, it),
    ),
    column &&
      h(
        "div.pair",
        {},
        select({ value: sign, "aria-label": "Keep or leave out" }, signs, (it) => draft(`${id}-sign`, it)),
        values
          ? select(label, [["", "Choose a value…"], ...values], add)
          : textBox({ ...label, placeholder: "Value" }, add),
      ),
  );
}

/** The columns on which the places are matched to the towns. @param {Sample} sample @param {string} id */
function keys(sample, id) {
  const towns = state.reading?.samples.find(({ role }) => role === "sites")?.columns ?? [];
  const own = towns.find(({ address }) => address === view.drafts[`${id}-on`])?.address ?? "";
  const found = state.reading?.tables.find(({ role }) => role === "join")?.keys ?? [];
  const isAutomatic = valuesOf("on").length === 0;
  const help = isAutomatic && found.length > 0 ? `Matched on ${found.join(" and ").replaceAll("=", " = ")}` : "";
  /** @param {Column[]} columns */
  const options = (columns) => columns.map(({ address }) => twice(address));
  /** @param {string} other */
  const add = (other) => other && change("on", "add", `${own}=${other}`);
  return field(
    { name: "on", id: `${id}-on`, title: titleOf("on"), help, isWide: true },
    chips("on"),
    h(
      "div.pair",
      {},
      select({ id: `${id}-on`, value: own }, [["", "Of the towns…"], ...options(towns)], (it) => draft(`${id}-on`, it)),
      select(
        { disabled: !own, "aria-label": "The column of the places" },
        [["", "Of the places…"], ...options(sample.columns)],
        add,
      ),
    ),
  );
}

/** The sheet, the columns and the unit of a table of distances or minutes. @param {Sample} sample @param {string} id */
function pairFields({ role, columns, sheets }, id) {
  const isTime = role.endsWith("times");
  const headers = columns.map(({ header }) => header).filter(Boolean);
  const units = controlOf(isTime ? "time-unit" : "distance-unit")?.choices ?? [];
  const lists = { sheet: sheets, from: headers, to: headers, [isTime ? "time" : "distance"]: headers, unit: units };
  return Object.entries(lists).map(([key, choices]) => {
    const name = `${role}.${key}`;
    const given = valuesOf(name).at(-1) ?? "";
    const value = choices.find((choice) => folded(choice) === folded(given)) ?? "";
    const list = select({ id: `${id}-${key}`, value }, [["", "Automatic"], ...choices.map(twice)], (it) =>
      change(name, "set", it),
    );
    return choices.length > 1 && field({ name, id: `${id}-${key}`, title: capitalised(key) }, list);
  });
}

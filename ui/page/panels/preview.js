/** Under the map: the first rows of a table, with what each column was read as. */

import { button, h } from "../dom.js";
import { show, state, tab, view } from "../state.js";
import { whole } from "../words.js";
import { fieldTitle, ROLES, readAs } from "./table.js";

/** @import { Sample } from "../types.js" */

/** @param {Sample} sample */
const keyOf = ({ role, file }) => `${role} ${file}`;

/** The grid is large, so it is built again only for another table. @type {WeakMap<Sample, HTMLElement>} */
const grids = new WeakMap();

export function preview() {
  const samples = state.reading?.samples.filter(({ columns }) => columns.length > 0) ?? [];
  const sample = samples.find((it) => keyOf(it) === view.table) ?? samples[0];
  // An example is there to be seen on the map, so its table waits to be asked for.
  const isOpen = view.open.preview ?? !state.study.example;
  if (tab() !== "data" || !sample) return [];
  /** @param {boolean} preview */
  const open = (preview) => ({ ...view.open, preview });
  const choices = samples.map((it) =>
    button(ROLES[it.role], () => show({ table: keyOf(it), open: open(true) }), {
      "aria-pressed": isOpen && it === sample,
      title: it.label,
    }),
  );
  const kept = sample.count?.[0];
  const extent =
    kept !== undefined && kept > sample.rows.length ? `The first ${sample.rows.length} of ${whole(kept)} rows of ` : "";
  if (!grids.has(sample)) grids.set(sample, grid(sample));
  return [
    h(
      "div.bar-of-tables",
      {},
      h("div.segments", {}, choices),
      h("small", {}, isOpen ? extent + sample.label : ""),
      button(isOpen ? "Hide the table" : "Show the table", () => show({ open: open(!isOpen) }), { class: "quiet" }),
    ),
    isOpen && grids.get(sample),
  ];
}

let serial = 0;

/** @param {Sample} sample */
function grid(sample) {
  const read = sample.columns.map((column) => readAs(sample, column));
  const cell = (/** @type {string} */ tag, /** @type {number} */ at) => (read[at].field ? `${tag}.used` : tag);
  const headers = sample.columns.map(({ header }, at) => {
    const { field, unit } = read[at];
    const meaning = field && h("small", {}, fieldTitle(field), unit && `, in ${unit}`);
    return h(cell("th", at), { scope: "col" }, meaning, header);
  });
  const rows = sample.rows.map(([number, cells]) =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, String(number)),
      cells.map((text, at) => h(cell("td", at), {}, text)),
    ),
  );
  const table = h(
    "table",
    {},
    h("thead", {}, h("tr", {}, h("th", { scope: "col" }, "Row"), headers)),
    h("tbody", {}, rows),
  );
  return h("div.grid", { id: `grid-${++serial}`, tabindex: 0 }, table);
}

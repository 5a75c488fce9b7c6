/** The sections of a report, as elements. */

import { h } from "./dom.js";

/** @import { Block, Table } from "./types.js" */

/** @param {Table} table */
export function table({ columns, rows }) {
  const head = h(
    "tr",
    {},
    columns.map(({ header, kind }) => h(`th.${kind}`, { scope: "col" }, header)),
  );
  const body = rows.map(({ cells, total }) =>
    h(
      total ? "tr.total" : "tr",
      {},
      cells.map((cell, at) => h(`td.${columns[at].kind}`, {}, cell)),
    ),
  );
  return h("div.scroll", {}, h("table", {}, h("thead", {}, head), h("tbody", {}, body)));
}

/** @param {Block} block */
export function block({ kind, content }) {
  if (kind === "table") return table(content);
  if (kind === "list")
    return h(
      "ul",
      {},
      content.map((item) => h("li", {}, item)),
    );
  return h({ heading: "h2", paragraph: "p", note: "p.note" }[kind], {}, content);
}

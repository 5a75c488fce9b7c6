/** The settings of the solve: the usual ones first, and then each group of the command's help. */

import { fold, settingField } from "../controls.js";
import { h } from "../dom.js";
import { beginPanel, DATA_GROUPS, take } from "../notices.js";
import { draft, state, view } from "../state.js";
import { folded } from "../words.js";

export function settingsPanel() {
  beginPanel("settings");
  const controls = state.setup.controls.filter(({ group }) => !DATA_GROUPS.includes(group));
  const search = view.drafts.search ?? "";
  const words = folded(search).split(/\s+/);
  const found = controls.filter(({ name, title, help }) =>
    words.every((it) => folded(`${name} ${title} ${help}`).includes(it)),
  );
  /** @param {import("../types.js").Control[]} some */
  const fields = (some) => some.map((control) => settingField(control));
  const groups = Map.groupBy(
    controls.filter(({ usual }) => !usual),
    ({ group }) => group,
  );
  const body = search
    ? [fields(found), found.length === 0 && h("p", {}, "No setting has those words.")]
    : [
        fields(controls.filter(({ usual }) => usual)),
        [...groups].map(([group, own]) => fold(group, group, fields(own))),
      ];
  return [
    h("input.search", {
      id: "search",
      type: "search",
      value: search,
      placeholder: "Find a setting",
      "aria-label": "Find a setting",
      oninput: ({ target }) => draft("search", target.value),
    }),
    take(() => true),
    ...body,
  ];
}

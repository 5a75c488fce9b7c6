/** The files: adding them, saying what each is for, and how each table is read. */

import { fold, settingField } from "../controls.js";
import { button, byId, h, select } from "../dom.js";
import { beginPanel, DATA_GROUPS, take } from "../notices.js";
import { act, upload } from "../server.js";
import { show, state } from "../state.js";
import { whole } from "../words.js";
import { OWN_SETTINGS, tableCard } from "./table.js";

/** The jobs that a file can do, by the setting that names it. */
const JOBS = {
  "sites.file": "Towns",
  join: "Places to join",
  facilities: "Facilities",
  "collection-distances": "Collection km",
  "transfer-distances": "Transfer km",
  "collection-times": "Collection minutes",
  "transfer-times": "Transfer minutes",
  roads: "Road extract",
  "boundaries.file": "Map outlines",
  baseline: "Plan to compare",
  scenario: "Settings",
};

/** The kinds of file that only go with another. */
const COMPANION = /\.(dbf|prj|shx|cpg|sbn|sbx|qmd)$|-(wal|journal|shm)$/i;

export function dataPanel() {
  beginPanel("data");
  const { study, reading, ground } = state;
  const hasFiles = study.files.length > 0;
  const cards = hasFiles ? (reading?.samples ?? []).map(tableCard) : [];
  const isLeft = (/** @type {import("../types.js").Control} */ { name, kind, group }) =>
    DATA_GROUPS.includes(group) && kind !== "file" && !OWN_SETTINGS.has(name);
  const groups = Map.groupBy(state.setup.controls.filter(isLeft), ({ group }) => group);
  const folds = [...groups].map(([group, own]) =>
    fold(
      group,
      `More on ${group.toLowerCase()}`,
      own.map((it) => settingField(it)),
    ),
  );
  const notices = take(() => true);
  return [
    dropZone(),
    (study.example || !hasFiles) && examples(),
    hasFiles && [
      h("h2", {}, "Files"),
      h("ul.files", { id: "files" }, study.files.map(fileRow)),
      ground && h("p.summary", { id: "summary" }, ground.summary),
      ...notices,
    ],
    cards,
    hasFiles && folds,
    hasFiles &&
      !study.example &&
      h(
        "p",
        {},
        button("Start afresh", () => act("clear")),
      ),
  ];
}

function dropZone() {
  /** @param {{target: HTMLInputElement}} event */
  const onchange = ({ target }) => {
    upload([...(target.files ?? [])]);
    target.value = "";
  };
  const chooser = h("input", { id: "chooser", type: "file", multiple: true, hidden: true, onchange });
  const choose = () => byId("chooser").click();
  if (state.study.files.length > 0 && !state.study.example) {
    return h("div.drop.brief", {}, "Drop in more files, or", button("Choose files…", choose), chooser);
  }
  return h(
    "div.drop",
    {},
    h("p", {}, "Drop in your towns, with any places to join, facilities, distances or road extract."),
    button("Choose files…", choose, { class: "primary" }),
    chooser,
    h(
      "small",
      {},
      `Spreadsheets, CSV and GIS layers, up to ${whole(state.setup.limits.bytes / 1e6)} MB at a time. `,
      "They stay on this computer, and are never changed.",
    ),
  );
}

function examples() {
  const open = (/** @type {string} */ name) => act("example", { name }).then(() => show({ network: "Waste" }));
  const buttons = state.setup.examples.map(({ name, title }) =>
    button(title, () => open(name), { "aria-pressed": name === state.study.example }),
  );
  const about = state.setup.examples.find(({ name }) => name === state.study.example)?.about;
  return [h("h2", {}, "Examples"), h("div.segments", {}, buttons), about && h("small", {}, about)];
}

/** @param {{name: string}} file */
function fileRow({ name }) {
  const job = state.reading?.jobs.find(({ path }) => path === name)?.flag ?? "";
  const none = !state.reading ? "Reading…" : COMPANION.test(name) ? "Part of a layer" : "Not used";
  /** @type {[string, string][]} */
  const options = job ? Object.entries(JOBS) : [["", none], ...Object.entries(JOBS)];
  return h(
    "li",
    {},
    h("span", {}, name),
    select(
      { value: job, "aria-label": `What ${name} is for` },
      options,
      (flag) => flag && act("employ", { name, flag }),
    ),
    button("×", () => act("remove-file", { name }), { "aria-label": `Remove ${name}`, class: "quiet" }),
  );
}

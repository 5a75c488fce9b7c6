/** Puts the page together, and takes dropped files and the keys that work anywhere. */

import { byId, h, patch } from "./dom.js";
import { drawMap } from "./map/map.js";
import { card } from "./panels/card.js";
import { dataPanel } from "./panels/data.js";
import { headline } from "./panels/headline.js";
import { planPanel } from "./panels/plan.js";
import { preview } from "./panels/preview.js";
import { questionsPanel } from "./panels/questions.js";
import { settingsPanel } from "./panels/settings.js";
import { tabs, toolbar } from "./panels/toolbar.js";
import { act, listen, upload } from "./server.js";
import { onChange, show, state, tab } from "./state.js";

/** @type {Record<string, () => import("./dom.js").Child[]>} */
const PANELS = { data: dataPanel, settings: settingsPanel, questions: questionsPanel };

/** The plan has a column of its own where there is room, and otherwise a tab. */
const wide = matchMedia("(min-width: 1200px)");

const names = document.body.appendChild(h("datalist", { id: "site-names" }));
/** @type {unknown} */
let named;

onChange(() => {
  if (tab() === "plan" && wide.matches) return show({ tab: "settings" });
  document.body.dataset.tab = tab();
  document.body.dataset.status = state.work ? "working" : state.result?.status;
  document.body.dataset.revision = String(state.study.revision);
  document.body.classList.toggle("reading", state.work?.stage === "reading");
  patch(byId("toolbar"), ...toolbar());
  patch(byId("tabs"), tabs(wide.matches));
  patch(byId("headline"), ...headline());
  patch(byId("side"), h("div.panel", { id: `panel-${tab()}`, role: "tabpanel" }, ...(PANELS[tab()]?.() ?? [])));
  patch(byId("plan"), h("div.panel", {}, ...planPanel()));
  patch(byId("preview"), ...preview());
  patch(byId("card"), card());
  drawMap();
  if (named !== state.ground) {
    named = state.ground;
    names.replaceChildren(...(state.ground?.sites ?? []).map(({ name }) => h("option", { value: name })));
  }
});
wide.addEventListener("change", () => show({}));

document.addEventListener("keydown", (event) => {
  const isTyping = event.target instanceof HTMLElement && "dirty" in event.target.dataset;
  const key = event.key.toLowerCase();
  if (isTyping || !(event.ctrlKey || event.metaKey) || !["z", "y"].includes(key)) return;
  event.preventDefault();
  act(key === "y" || event.shiftKey ? "redo" : "undo");
});

document.addEventListener("dragover", (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  byId("dropping").hidden = false;
});
document.addEventListener("dragleave", (event) => {
  if (!event.relatedTarget) byId("dropping").hidden = true;
});
document.addEventListener("drop", async (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  byId("dropping").hidden = true;
  const dropped = [...event.dataTransfer.items].filter((item) => item.kind === "file").map(filesIn);
  show({ tab: "data" });
  upload((await Promise.all(dropped)).flat());
});

/** A dropped file, or those that lie directly in a dropped folder. @param {DataTransferItem} item */
async function filesIn(item) {
  const entry = item.webkitGetAsEntry();
  if (!entry?.isDirectory) return [item.getAsFile()].filter((file) => file !== null);
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  /** @type {File[]} */
  const files = [];
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return files;
    for (const member of batch.filter(({ isFile, name }) => isFile && !/^[.~]/.test(name))) {
      files.push(
        await new Promise((resolve, reject) => /** @type {FileSystemFileEntry} */ (member).file(resolve, reject)),
      );
    }
  }
}

listen();

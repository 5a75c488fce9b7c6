/** Talking to the server: sending actions and files, and waiting for news. */

import { button, byId, h, patch } from "./dom.js";
import { redraw, state } from "./state.js";
import { whole } from "./words.js";

/** @import { Edit } from "./types.js" */

const RETRY_MS = 1000;

/** How many changes are on their way, and the version that shows the last of those that have arrived. */
let underWay = 0;
let awaited = 0;

/** Requests go one at a time, so that they take effect in the order in which they were made. */
let queue = Promise.resolve();

/** Fades the result whenever the controls are ahead of it: while a value is being typed, or a change is on its way. */
export function markStale() {
  const isAhead = underWay > 0 || state.version < awaited || document.querySelector("[data-dirty]") !== null;
  document.body.classList.toggle("stale", isAhead);
}

/** Shows what went wrong, or with no words takes that down. @param {string} [words] */
export function warn(words) {
  patch(
    byId("alert"),
    words &&
      h(
        "p",
        {},
        words,
        button("×", () => warn(), { "aria-label": "Dismiss" }),
      ),
  );
}

/** @param {string} path @param {BodyInit} body @param {boolean} changesStudy */
function send(path, body, changesStudy) {
  const { version } = state;
  underWay += Number(changesStudy);
  markStale();
  warn();
  queue = queue.then(async () => {
    try {
      const reply = await fetch(path, { method: "POST", body });
      if (!reply.ok) warn(await reply.text());
      else if (changesStudy) awaited = (await reply.json()).version;
    } catch {
      warn("That could not be sent. If it was a folder, drop the files in it.");
    }
    underWay -= Number(changesStudy);
    // If nothing has changed, no news will come to put the controls back.
    if (underWay === 0 && state.version === version && awaited <= version) redraw();
    markStale();
  });
  return queue;
}

/** Changes the study. @param {string} name @param {object} [details] */
export function act(name, details = {}) {
  return send("action", JSON.stringify({ do: name, ...details }), true);
}

/** Asks for what leaves the study as it is. @param {string} name @param {object} [details] */
export function ask(name, details = {}) {
  return send("action", JSON.stringify({ do: name, ...details }), false);
}

/** @param {string} words What the step is, for undo. @param {Edit[]} edits */
export function edit(words, ...edits) {
  return act("edit", { words, edits });
}

/** @param {File[]} files */
export function upload(files) {
  const { bytes, files: most } = state.setup.limits;
  if (files.length > most || files.reduce((sum, file) => sum + file.size, 0) > bytes) {
    const limit = `${most} files and ${whole(bytes / 1e6)} MB`;
    warn(`That is over the limit of ${limit} at a time. Name larger files when you start wasteloc.`);
  } else if (files.length > 0) {
    const list = JSON.stringify(files.map(({ name, size }) => ({ name, size })));
    send("files", new Blob([list, "\n", ...files]), true);
  }
}

/** The address of a file of the study as it is now. @param {string} name */
export function downloadLink(name) {
  return `download/${name}?revision=${state.study.revision}`;
}

/** Keeps the state up to date. A hidden tab does not listen, since a browser has few connections to share. */
export async function listen() {
  let request = new AbortController();
  let isLost = false;
  document.addEventListener("visibilitychange", () => request.abort());
  for (;;) {
    if (document.hidden && state.version > 0) {
      await new Promise((resolve) => document.addEventListener("visibilitychange", resolve, { once: true }));
    }
    request = new AbortController();
    try {
      const reply = await fetch(`state?since=${state.version}`, { signal: request.signal });
      Object.assign(state, await reply.json());
    } catch {
      if (request.signal.aborted) continue;
      isLost = true;
      warn("wasteloc has stopped. Start it again, and open the new address that it prints.");
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      continue;
    }
    if (isLost) warn();
    isLost = false;
    redraw();
    markStale();
  }
}

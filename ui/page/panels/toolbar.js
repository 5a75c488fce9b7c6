/** The top of the page: undo, redo, the downloads and the tabs. */

import { button, byId, h } from "../dom.js";
import { noticesOf } from "../notices.js";
import { act, downloadLink } from "../server.js";
import { show, state, tab } from "../state.js";

export function toolbar() {
  const { undo, redo, example } = state.study;
  const towns = state.reading?.jobs.find((job) => job.flag === "sites.file")?.path;
  const title = state.setup.examples.find(({ name }) => name === example)?.title;
  const hasPlan = Boolean(state.result?.plan) && !state.work;
  const hasRegion = Boolean(state.result) && state.result?.status !== "error";
  /** @param {string} name @param {string} words @param {string} about @param {boolean} isReady */
  const link = (name, words, about, isReady) =>
    h(
      "a",
      { href: isReady && downloadLink(name), download: name, "aria-disabled": !isReady, role: "link" },
      words,
      h("small", {}, about),
    );
  /** A button that is disabled would drop the focus. @param {string} name @param {string} words @param {string | null} step */
  const history = (name, words, step) =>
    button(words, () => step && act(name), {
      id: name,
      "aria-disabled": !step,
      title: step && `${words.slice(2)}: ${step}`,
    });
  return [
    h("h1", {}, "wasteloc"),
    h("span.study", {}, title ? `Example: ${title}` : (towns ?? "")),
    undo && h("span.step", {}, undo),
    history("undo", "↶ Undo", undo),
    history("redo", "↷ Redo", redo),
    button("Download ▾", () => {}, { id: "download", class: "primary", popovertarget: "downloads" }),
    h(
      "div",
      { id: "downloads", popover: "auto", onclick: () => byId("downloads").hidePopover() },
      link("report.html", "Report", "One page with the maps and tables, to print or send", hasPlan),
      link("plan.zip", "All the plan's files", "The report, with CSV, GeoJSON, SVG and JSON", hasPlan),
      link(
        "region.zip",
        "Region and settings",
        "Drop it here to carry on later, or give it to wasteloc solve",
        hasRegion,
      ),
    ),
  ];
}

/** @param {boolean} isWide Whether the plan has a column of its own. */
export function tabs(isWide) {
  const panels = Object.entries({ data: "Data", settings: "Settings", plan: "Plan", questions: "Explore" });
  const shown = panels.filter(([name]) => name !== "plan" || !isWide);
  /** @param {KeyboardEvent} event */
  const onkeydown = ({ key }) => {
    const step = { ArrowLeft: shown.length - 1, ArrowRight: 1 }[key];
    if (!step) return;
    const [name] = shown[(shown.findIndex(([name]) => name === tab()) + step) % shown.length];
    show({ tab: name });
    byId(`tab-${name}`).focus();
  };
  const buttons = shown.map(([name, title]) => {
    const notices = noticesOf(name);
    const kind = notices.some((notice) => notice.is_error) ? "error" : "warning";
    const isOpen = name === tab();
    return h(
      "button",
      {
        id: `tab-${name}`,
        role: "tab",
        "aria-selected": isOpen,
        tabindex: isOpen ? 0 : -1,
        onclick: () => show({ tab: name }),
      },
      title,
      notices.length > 0 && h(`span.badge.${kind}`, { title: "Errors and warnings" }, String(notices.length)),
    );
  });
  return h("div", { role: "tablist", onkeydown }, buttons);
}

/** The questions that take many solves: sweeping a setting, and ranking the hosts. */

import { change } from "../controls.js";
import { button, h, select } from "../dom.js";
import { openSite } from "../map/map.js";
import { render } from "../notices.js";
import { ask, downloadLink } from "../server.js";
import { controlOf, draft, show, state, valuesOf, view } from "../state.js";
import { count, extra, helpOf, KINDS, money, NOUNS, titleOf, unitOf, whole } from "../words.js";

/** @import { Answer, Control, Row } from "../types.js" */

/** More hosts than this are left to the full page. */
const MOST_ROWS = 100;

export function questionsPanel() {
  const { question } = state;
  const isRanking = view.drafts.question === "rank";
  const answer = question?.answer;
  return [
    h(
      "div.segments",
      {},
      button("Sweep a setting", () => draft("question", "sweep"), { "aria-pressed": !isRanking }),
      button("Rank the hosts", () => draft("question", "rank"), { "aria-pressed": isRanking }),
    ),
    isRanking ? rankForm() : sweepForm(),
    question?.all !== undefined &&
      h(
        "p.buttons",
        {},
        h("progress", { max: question.all || 1, value: question.done, "aria-label": "Solves done" }),
        question.all > 0 && `${question.done} of ${question.all}`,
        button("Stop", () => ask("stop-asking")),
      ),
    question?.notices?.map(render),
    answer && Boolean(answer.kind) === isRanking && h("section.result", { id: "answer" }, ...findings(answer)),
  ];
}

/** @param {string} id @param {string} title @param {import("../dom.js").Child[]} inputs */
function labelled(id, title, ...inputs) {
  return h("div.pair", {}, h("label", { for: id }, title), ...inputs);
}

/** @param {string} id @param {() => object} question @param {string} verb @param {import("../dom.js").Child[]} fields */
function form(id, question, verb, ...fields) {
  /** @param {Event} event */
  const onsubmit = (event) => {
    event.preventDefault();
    ask("ask", { question: question() });
  };
  return h("form", { id, onsubmit }, ...fields, h("p", {}, h("button.primary", {}, verb)));
}

/** A range round the setting's present value. @param {Control} control */
function suggestedRange(control) {
  const open = state.result?.plan?.facilities.filter(({ kind }) => control.name === `max-${kind}s`).length;
  const value = Number(valuesOf(control.name).at(-1) ?? helpOf(control).usual) || open || 0;
  if (control.kind === "count") return { from: Math.max(1, value - 2), to: Math.max(1, value) + 4, step: 1 };
  if (value === 0) return { from: 0, to: "", step: "" };
  const tidy = (/** @type {number} */ number) => Number(number.toPrecision(6));
  const step = Number((Math.abs(value) / 5).toPrecision(1));
  return { from: tidy(value - 2 * step), to: tidy(value + 3 * step), step };
}

function sweepForm() {
  const numbers = state.setup.controls.filter(
    ({ kind, group }) => ["number", "count"].includes(kind) && group !== "Roads",
  );
  const control = controlOf(view.drafts.sweep ?? "") ?? controlOf("max-stations") ?? numbers[0];
  const range = Object.entries(suggestedRange(control)).map(([end, usual]) => {
    const id = `sweep-${control.name}-${end}`;
    return { id, end, value: view.drafts[id] ?? String(usual) };
  });
  const regret = view.drafts.regret === "true";
  const question = () => {
    // The range is kept, so that it does not follow the setting to whichever value is taken up.
    show({ drafts: { ...view.drafts, ...Object.fromEntries(range.map(({ id, value }) => [id, value])) } });
    return { sweep: { setting: control.name, values: range.map(({ value }) => value).join(":"), regret } };
  };
  /** @type {[string, string][]} */
  const options = numbers
    .toSorted((one, other) => Number(other.usual) - Number(one.usual))
    .map((it) => [it.name, it.title]);
  const unit = unitOf(control) && `, ${unitOf(control)}`;
  const boxes = range.map((bound) => {
    const { id, end, value } = bound;
    // Nothing is redrawn, which would lose a number that is half typed.
    const oninput = (/** @type {{target: HTMLInputElement}} */ { target }) => {
      bound.value = target.value;
      view.drafts[id] = target.value;
    };
    const box = h("input", { id, type: "number", step: "any", required: true, value, oninput });
    return h("label", {}, { from: "From", to: "To", step: "Step" }[end], unit, box);
  });
  return form(
    "sweep",
    question,
    "Sweep",
    h("p.hint", {}, "Solve once for each value of a setting, and see what it does to the cost."),
    labelled(
      "sweep-setting",
      "Setting",
      select({ id: "sweep-setting", value: control.name }, options, (it) => draft("sweep", it)),
    ),
    h("div.range", {}, boxes),
    h(
      "label.tick",
      {},
      h("input", {
        type: "checkbox",
        checked: regret,
        onchange: ({ target }) => draft("regret", String(target.checked)),
      }),
      "On the full page, also find the facilities that do best whichever value is right",
    ),
  );
}

function rankForm() {
  const kind = view.drafts.rank ?? "incinerator";
  /** @type {[string, string][]} */
  const options = KINDS.map((it) => [it, `Sites for ${it === "incinerator" ? "an" : "a"} ${NOUNS[it]}`]);
  const question = () => {
    show({ network: kind === "centre" ? "Recycling" : "Waste" });
    return { rank: { kind } };
  };
  return form(
    "rank",
    question,
    "Rank",
    h("p.hint", {}, "Try each site in turn, with the rest of the plan moving to suit it."),
    labelled(
      "rank-kind",
      "Rank",
      select({ id: "rank-kind", value: kind }, options, (it) => draft("rank", it)),
    ),
  );
}

/** @param {Answer} answer */
function findings({ setting, kind, rows }) {
  const name = setting ? "sweep" : "rank";
  const shown = rows.slice(0, setting ? rows.length : MOST_ROWS);
  const largest = Math.max(1, ...shown.map((row) => Math.abs((setting ? row.plan?.total : row.extra) ?? 0)));
  const about = setting
    ? "Total cost a year. Choose a value to take it up."
    : "What it costs a year to have one there, against the best plan. Penalties and rewards count.";
  return [
    h("h2", {}, setting ? titleOf(setting) : `${count(rows.length, "site")} for ${NOUNS[kind ?? "incinerator"]}s`),
    h("p.hint", {}, about),
    h(
      "div.rows",
      {},
      shown.map((row) => (setting ? point(setting, row, largest) : host(row, largest))),
    ),
    h(
      "p.buttons",
      {},
      h("a", { href: downloadLink(`${name}.html`), target: "_blank", rel: "noopener" }, "Open the full page"),
      h("a", { href: downloadLink(`${name}.csv`), download: `${name}.csv` }, "Download as CSV"),
    ),
  ];
}

/** @param {Row} row @param {string} amount */
function figure({ plan, status }, amount) {
  if (!plan) return status === "infeasible" ? "no plan" : "not solved";
  return status === "optimal" ? amount : `${amount}, not proven`;
}

/** @param {import("../dom.js").Attributes} attributes @param {string[]} texts A label, a figure and a remark. */
function bar(attributes, [label, amount, remark]) {
  const { share, ...others } = attributes;
  const parts = [
    h("strong", {}, label),
    h("span.right", {}, amount),
    h("span.meter", { share }),
    remark && h("small", {}, remark),
  ];
  return h("button.row", { type: "button", ...others }, parts);
}

/** @param {string} setting @param {Row} row @param {number} largest */
function point(setting, row, largest) {
  const { label, plan } = row;
  const control = controlOf(setting);
  const facilities = plan && [
    plan.incinerators.join(", "),
    count(plan.stations, "station"),
    plan.centres && count(plan.centres, "centre"),
  ];
  const isTaken = Number(valuesOf(setting).at(-1) ?? (control && helpOf(control).usual)) === Number(label);
  return bar(
    { onclick: () => change(setting, "set", label), "aria-pressed": isTaken, share: (plan?.total ?? 0) / largest },
    [
      `${label} ${control ? unitOf(control) : ""}`,
      figure(row, money(plan?.total ?? 0)),
      facilities?.filter(Boolean).join(" · ") ?? "",
    ],
  );
}

/** @param {Row} row @param {number} largest */
function host(row, largest) {
  const { label, site, loss, exposed } = row;
  const lost = loss && (loss.extra === null ? figure({ ...row, ...loss, plan: null }, "") : extra(loss.extra));
  const remarks = [lost && `Without it: ${lost}`, typeof exposed === "number" && `${whole(exposed)} residents near`];
  return bar({ onclick: () => openSite(site ?? 0), share: (row.extra ?? 0) / largest }, [
    label,
    figure(row, Math.abs(row.extra ?? 0) < 0.5 ? "best" : extra(row.extra ?? 0)),
    remarks.filter(Boolean).join(" · "),
  ]);
}

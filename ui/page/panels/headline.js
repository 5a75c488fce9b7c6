/** The strip over the map: what the plan costs, how sure that is, and what is being done. */

import { button, h } from "../dom.js";
import { act, ask } from "../server.js";
import { state } from "../state.js";
import { capitalised, extra, money, percent } from "../words.js";

const STAGES = {
  reading: "Reading the files…",
  routing: "Finding the roads…",
  solving: "Solving…",
  diagnosing: "Looking for changes that give a plan…",
};

/** @type {Record<string, string>} */
const ENDINGS = {
  optimal: "✓ Proven optimal",
  infeasible: "No plan",
  error: "Not solved yet",
  gap_limit: "Near enough",
};

export function headline() {
  const { result, pin } = state;
  const plan = result?.plan;
  const saving = pin?.difference && !pin.is_present ? pin.difference.saving : null;
  const total = result?.status === "running" ? "Best plan so far, a year" : "Total cost a year";
  return [
    h(
      "dl.figures.result",
      {},
      figure("total", total, plan ? money(plan.total) : "–"),
      saving !== null && figure(saving < -0.5 ? "dearer" : "cheaper", "Against the pinned plan", extra(-saving)),
    ),
    h("div.status", {}, status()),
    plan && !state.work && pinButton(),
  ];
}

/** @param {string} kind @param {string} label @param {string} value */
function figure(kind, label, value) {
  return h(`div.${kind}`, { id: kind === "total" ? "total" : "against-pin" }, h("dt", {}, label), h("dd", {}, value));
}

function pinButton() {
  if (state.pin?.is_present) return button("Unpin", () => ask("unpin"), { id: "pin" });
  const title = "Keep this plan, and see how each change differs from it";
  return button(state.pin ? "Pin this one" : "Pin this plan", () => ask("pin"), { id: "pin", title });
}

function status() {
  const { work, result } = state;
  /** @param {number | null | undefined} gap */
  const within = (gap) => (typeof gap === "number" ? ` Gap ${percent(gap)}` : "");
  if (work) {
    const words = work.detail ? capitalised(work.detail) : STAGES[work.stage] + within(work.gap);
    return [
      h("span.working", {}, words),
      work.stage !== "reading" && button("Stop", () => ask("stop"), { id: "stop" }),
    ];
  }
  if (!result) return null;
  const ending = ENDINGS[result.status];
  const words = (ending ?? "Stopped.") + (result.status === "optimal" ? "" : within(result.gap));
  return [
    h(`span.${result.status}.result`, { title: result.verdict }, words),
    !ending && button("Solve again", () => act("solve"), { id: "stop" }),
  ];
}

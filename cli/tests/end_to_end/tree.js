// Uses the tree page's controls, and returns what is on show after each.
const all = (selector) => [...document.querySelectorAll(selector)];
const one = (id) => document.getElementById(id);
const look = () => ({
  ...Object.fromEntries(["position", "bound", "incumbent", "gap", "story"].map((id) => [id, one(id).textContent])),
  nodes: all("#tree .node").length,
  pruned: all("#tree .pruned").length,
  partly: all("#map .partly title").map((title) => title.textContent).sort(),
  verdict: !one("verdict").hidden,
});
const seen = { start: look() };
one("next").click();
seen.second = look();
dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowLeft" }));
seen.back = look();

const bounds = [];
for (let step = 0; step <= one("step").max; step++) {
  one("step").value = step;
  one("step").dispatchEvent(new Event("input"));
  bounds.push(Number(look().bound.replace(/\D/g, "")));
}
seen.boundFalls = bounds.some((bound, step) => bound < bounds[step - 1]);
seen.end = look();

const node = all("#tree .node title").find((title) => title.textContent.endsWith("incinerator: Damson")).parentNode;
node.dispatchEvent(new MouseEvent("click", { bubbles: true }));
seen.clicked = look();
one("play").click();
seen.playing = one("play").textContent;
one("play").click();
return seen;

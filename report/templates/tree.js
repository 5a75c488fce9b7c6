// Replays the search's events up to the chosen step, and works the tree page's controls.
const { events, map, moneySign } = JSON.parse(byId("search").textContent);
const MAP_TITLES = { waste: "Stations", recycling: "Centres", both: "Sites in use (50%: by both networks)" };
const nodes = new Map();
// A step is an event and the creations that follow it, so that a branching and its children appear together. So do the
// nodes that a restart drops, and its new root.
const steps = [];
for (const event of events) {
  const dropsAnother = event.fate === "restarted" && steps.at(-1)[0].fate === "restarted" && steps.at(-1).at(-1).fate;
  if ((event.event !== "created" && !dropsAnother) || !steps.length) steps.push([]);
  event.step = steps.length - 1;
  steps.at(-1).push(event);
  if (event.event === "created") {
    const node = { id: event.node, label: event.label, network: event.network, parent: nodes.get(event.parent), children: [], events: [] };
    node.parent?.children.push(node);
    if (!node.parent && event.step > 0) Object.assign(node, { isRestart: true, label: "restart" });
    nodes.set(node.id, node);
  }
  nodes.get(event.node).events.push(event);
}
const roots = [...nodes.values()].filter((node) => !node.parent);
const size = layOut(roots);
const progress = boundsAndIncumbents();
let [now, selected, zoomed, timer] = [0, roots[0], false, null];

// After each step: the sum over the trees of their incumbents, and of the lowest bound among their open nodes. A tree
// keeps the bound of the nodes that its restart dropped, until the new ones pass it.
function boundsAndIncumbents() {
  const trees = new Map(roots.map((root) => [root.network, { open: new Map(), incumbent: Infinity }]));
  const sum = (value) => [...trees.values()].reduce((total, tree) => total + value(tree), 0);
  const boundOf = (tree) => Math.min(tree.incumbent, Math.max(tree.kept ?? -Infinity, Math.min(...tree.open.values())));
  return steps.map((step) => {
    for (const { event, network, node, parent, bound, objective, fate } of step) {
      const tree = trees.get(network);
      if (event === "incumbent") tree.incumbent = objective;
      else if (event === "created") tree.open.set(node, parent === null ? -Infinity : bound);
      else if (event === "relaxed") tree.open.set(node, bound ?? Infinity);
      else if (event === "closed" && fate !== "unfinished") tree.open.delete(node);
      if (fate === "restarted") tree.kept = Math.min(tree.kept ?? Infinity, bound ?? -Infinity);
    }
    return { incumbent: sum((tree) => tree.incumbent), bound: sum(boundOf) };
  });
}

// The node that a step is about: a restart's new root, or else the node of its first event.
function subjectOf(step) {
  const last = nodes.get(steps[step]?.at(-1).node);
  return last?.isRestart ? last : nodes.get(steps[step]?.[0].node);
}

function pastOf(node) {
  return node.events.filter((event) => event.step <= now);
}

function stateOf(node) {
  const past = pastOf(node);
  const bound = past.findLast((event) => "bound" in event && event.parent !== null)?.bound;
  return { fate: past.at(-1).fate ?? "waiting", bound, found: past.some((event) => event.event === "incumbent") };
}

// What is decided about each site at a node: what its parent knew, and then its own events.
function sitesAt(node) {
  const given = map.sites.map((site) => site[node.network] ?? "undecided");
  const candidates = [...given.keys()].filter((site) => node.network !== "recycling" && map.sites[site].incinerator);
  let { choices, hosts } = node.parent ? sitesAt(node.parent) : { choices: given, hosts: candidates };
  choices = choices.map((choice) => (typeof choice === "number" || node.network === "both" ? "undecided" : choice));
  const decide = (sites, open) => sites.forEach((site) => (choices[site] = open ? "open" : "closed"));
  for (const event of pastOf(node)) {
    const { decision } = event;
    if (decision?.kind === "incinerator") [choices, hosts] = [given, decision.sites];
    else if (decision?.kind === "site") decide([decision.site], decision.open);
    else if (decision?.kind === "size" && decision.chosen) decide([decision.site], true);
    else if (decision?.kind === "plant" && !decision.open && decision.capacity === null) hosts = hosts.filter((site) => site !== decision.site);
    else if (event.event === "propagated") decide(event.sites, event.open);
    else if (event.event === "fixed") decide([event.site], event.open);
    // While several incinerators are being chosen, a bound says nothing of the stations.
    else if (event.event === "relaxed" && map.severalPlants && !event.open_sites.length && !event.free.length) hosts = event.incinerators;
    else if (event.event === "relaxed") {
      choices.fill("closed");
      decide(event.open_sites, true);
      event.free.forEach(([site, share]) => (choices[site] = share));
      hosts = event.incinerators;
    }
  }
  return { choices, hosts };
}

// The sets of sites to shade at a node: the parts that it has fallen into, or else the district that it was branched on.
function groupsAt(node) {
  const { decision } = node.events[0];
  return pastOf(node).find((event) => event.parts)?.parts ?? (decision.kind.endsWith("district") ? [decision.sites] : []);
}

function tellStory() {
  const told = pastOf(selected).filter((event) => event.event !== "created" || selected.isRestart);
  const children = (step) => steps[step].filter((event) => nodes.has(event.parent)).map((child) => child.text);
  const lines = told.map(({ step, text }) => [step, [text, children(step).join("; or ")].join(" ")]);
  if (!lines.length) lines.push([now, `Node ${selected.id} (${selected.label}) waits to be visited.`]);
  const paragraph = ([step, textContent]) => Object.assign(document.createElement("p"), { textContent, className: step === now ? "now" : "" });
  byId("story").replaceChildren(...lines.map(paragraph));
  byId("story-panel").scrollTop = selected === subjectOf(now) ? byId("story-panel").scrollHeight : 0;
}

function show() {
  byId("verdict").hidden = now < steps.length - 1;
  if (!steps.length) return;
  const { bound, incumbent } = progress[now];
  const gap = (100 * (incumbent - bound)) / Math.max(1, Math.abs(incumbent));
  Object.assign(byId("step"), { max: steps.length - 1, value: now });
  byId("position").value = `Step ${now + 1} of ${steps.length}`;
  byId("bound").value = money(bound);
  byId("incumbent").value = money(incumbent);
  byId("gap").value = Number.isFinite(gap) ? `${gap.toFixed(2)}%` : "–";
  byId("map-title").textContent = `${MAP_TITLES[selected.network]} at node ${selected.id}`;
  const created = [...nodes.values()].filter((node) => node.events[0].step <= now);
  drawTree(created.map((node) => [node, stateOf(node)]), size, selected, zoomed);
  const { choices, hosts } = sitesAt(selected);
  drawMap(map, choices, new Set(hosts), groupsAt(selected));
  drawChart(progress, now, roots.filter((root) => !root.isRestart).length > 1 ? "both trees added together, by step" : "by step");
  tellStory();
}

function goTo(step) {
  now = Math.max(0, Math.min(steps.length - 1, step));
  selected = subjectOf(now);
  if (now === steps.length - 1) play(false);
  show();
}

function play(on) {
  clearInterval(timer);
  if (on && now === steps.length - 1) goTo(0);
  timer = on ? setInterval(() => goTo(now + 1), Math.max(50, Math.min(1500, 60000 / steps.length))) : null;
  byId("play").textContent = on ? "Pause" : "Play";
}

const moves = { first: () => 0, back: () => now - 1, next: () => now + 1, last: () => Infinity };
const keys = { Home: "first", ArrowLeft: "back", ArrowRight: "next", End: "last" };
for (const [id, target] of Object.entries(moves)) byId(id).onclick = () => goTo(target());
byId("play").onclick = () => play(!timer);
byId("step").oninput = (event) => goTo(+event.target.value);
byId("zoom").onclick = (event) => {
  zoomed = !zoomed;
  event.target.textContent = zoomed ? "Fit" : "Zoom in";
  show();
};
byId("tree").onclick = (event) => {
  selected = nodes.get(+event.target.closest(".node")?.dataset.node) ?? selected;
  play(false);
  show();
};
addEventListener("keydown", (event) => {
  if (!keys[event.key] || event.altKey) return;
  event.preventDefault();
  byId(keys[event.key]).click();
});
addEventListener("resize", show);
// An address that ends in #12 opens at step 12.
goTo((parseInt(location.hash.slice(1), 10) || 1) - 1);

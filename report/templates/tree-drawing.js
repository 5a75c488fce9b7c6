// The tree page's three drawings. Each is given what to show, and knows nothing of steps or controls.
const byId = (id) => document.getElementById(id);
const MARKS = { pruned: " ×", infeasible: " ∅", solved: " ✓", restarted: " ↺", unfinished: " ?" };

function money(amount) {
  if (!Number.isFinite(amount)) return "–";
  const digits = Math.abs(amount) < 100 ? 2 : 0;
  const figure = Math.abs(amount).toLocaleString("en-GB", { minimumFractionDigits: digits, maximumFractionDigits: digits });
  return `${amount <= -0.005 ? "-" : ""}${moneySign}${figure}`;
}

function draw(parent, tag, attributes = {}, text = "") {
  const element = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return parent.appendChild(element);
}

// Gives each leaf a column and puts each parent over its children. Returns the size in columns and rows.
function layOut(roots) {
  let columns = 0;
  let rows = 0;
  const place = (node, row) => {
    node.children.forEach((child) => place(child, row + 1));
    node.column = node.children.length ? (node.children[0].column + node.children.at(-1).column) / 2 : columns++;
    node.row = row;
    rows = Math.max(rows, row + 1);
  };
  roots.forEach((root) => place(root, 0));
  return { columns, rows };
}

// Boxes have words where those would be legible, and otherwise shrink to marks until the reader zooms in.
function drawTree(states, { columns, rows }, selected, zoomed) {
  const [svg, frame] = [byId("tree"), byId("tree-frame")];
  const [room, column, row] = [frame.getBoundingClientRect(), 132, 84];
  const fit = Math.min((room.width - 4) / (column * columns + 70), (room.height - 4) / (row * rows), 1.8);
  const wordy = zoomed || fit >= 0.6;
  const [dx, dy] = wordy ? [column, row] : [(room.width - 74) / columns, (room.height - 4) / (rows + 0.3)];
  const [width, height, scale] = [dx * columns + 70, dy * (rows + (wordy ? 0 : 0.3)), fit >= 0.6 ? fit : 1];
  const side = Math.max(5, Math.min(dx - 2, dy - 4, 22));
  const [w, h] = wordy ? [108, 40] : [side, side];
  const at = (node) => [35 + dx * (node.column + 0.5), dy * (node.row + (wordy ? 0.6 : 0.7))];
  byId("zoom").hidden = fit >= 0.6;
  svg.replaceChildren();
  svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
  Object.assign(svg.style, { width: `${scale * width}px`, height: `${scale * height}px` });
  const edges = draw(svg, "g");
  for (const [node, { fate, bound, found }] of states) {
    const [x, y] = at(node);
    if (node.parent) draw(edges, "path", { class: "edge", d: `M${at(node.parent)}V${y - dy + h / 2 + (wordy ? 9 : 0.2 * dy)}H${x}V${wordy ? y - h / 2 - 21 : y}` });
    const box = draw(svg, "g", { class: `node ${fate}`, "data-node": node.id, transform: `translate(${x} ${y})` });
    box.classList.toggle("selected", node === selected);
    draw(box, "title", {}, `Node ${node.id}: ${node.label}`);
    draw(box, "rect", { x: -w / 2, y: -h / 2, width: w, height: h, rx: wordy ? 6 : 2 });
    if (wordy) {
      const label = draw(box, "text", { y: -h / 2 - 7, class: "halo" }, node.label);
      if (node.label.length > 20) Object.assign(label.style, { fontSize: `${Math.max(9, 280 / node.label.length)}px` });
      draw(box, "text", { y: -3, "font-weight": "bold" }, `Node ${node.id}${MARKS[fate] ?? ""}`);
      draw(box, "text", { y: 14 }, fate === "infeasible" ? "no plan" : Number.isFinite(bound) ? `≥ ${money(bound)}` : "");
    } else {
      if (side >= 14) draw(box, "text", { y: 5 }, MARKS[fate]);
      if (!node.parent) draw(box, "text", { y: -h / 2 - 5, class: "halo" }, node.isRestart ? "restart" : node.network);
    }
    if (found) draw(box, "text", { x: w / 2 + 3, y: 6 + h / 2, class: "star halo" }, "★");
    if (zoomed && node === selected) frame.scrollTo(x - room.width / 2, y - room.height / 2);
  }
}

// Each of `choices` is "open", "closed", "undecided", or the percentage that the relaxation opens. Each of `groups` is shaded.
function drawMap({ width, height, outlines, sites }, choices, hosts, groups) {
  const svg = byId("map");
  svg.replaceChildren();
  svg.setAttribute("viewBox", `-40 -12 ${width + 80} ${height + 36}`);
  outlines.forEach((d) => draw(svg, "path", { class: "land", d }));
  const isPartly = (site) => choices[site] > 1 && choices[site] < 99;
  const interest = (site) => (isPartly(site) ? 3 : choices[site] === "open" || choices[site] >= 99 ? 2 : +(hosts.size < 4 && hosts.has(site)));
  const order = [...sites.keys()].sort((a, b) => interest(a) - interest(b));
  const radius = Math.max(4, Math.min(12, 50 / Math.sqrt(sites.length)));
  groups.forEach((group, number) => {
    const shade = draw(svg, "g", { class: "group", fill: `hsl(${45 + 137.5 * number} 80% 50%)` });
    group.forEach((site) => draw(shade, "circle", { cx: sites[site].x, cy: sites[site].y, r: 1.9 * radius }));
  });
  for (const site of order) {
    const [{ name, x, y }, choice] = [sites[site], choices[site]];
    const [isShare, r] = [typeof choice === "number", interest(site) || sites.length <= 30 ? radius : radius / 2];
    const mark = draw(svg, "g", { class: `site ${isPartly(site) ? "partly" : isShare ? "undecided" : choice}`, transform: `translate(${x} ${y})` });
    draw(mark, "title", {}, `${name}: ${isShare ? `${choice}% open` : choice}`);
    if (hosts.has(site)) draw(mark, "rect", { x: -1.3 * r, y: -1.3 * r, width: 2.6 * r, height: 2.6 * r });
    if (choice === "closed") draw(mark, "path", { d: `M${-r / 2} ${-r / 2}l${r} ${r}m0 ${-r}l${-r} ${r}` });
    else draw(mark, "circle", { r });
    // A stroke as wide as the disc, dashed once, is a slice of it.
    if (choice > 0) draw(mark, "circle", { class: "share", r: r / 2, "stroke-width": r, pathLength: 100, "stroke-dasharray": `${choice} 100`, transform: "rotate(-90)" });
  }
  const named = order.reverse().filter((site) => sites.length <= 30 || interest(site)).slice(0, 60);
  const taken = named.map((site) => ({ ...sites[site], across: radius, down: radius }));
  for (const site of named) {
    const { name, x, y } = sites[site];
    const text = isPartly(site) ? `${name} ${choices[site]}%` : name;
    const [across, down, gap] = [3.8 * text.length, 7, 1.3 * radius + 3];
    const places = [[x, y + gap + down], [x + gap + across, y], [x - gap - across, y], [x, y - gap - down]];
    const isClear = ([x, y]) => taken.every((other) => Math.abs(other.x - x) > other.across + across || Math.abs(other.y - y) > other.down + down);
    const place = places.find(isClear);
    if (!place) continue;
    taken.push({ x: place[0], y: place[1], across, down });
    draw(svg, "text", { x: place[0], y: place[1] + 5, class: "halo" }, text);
  }
}

// `history` has the bound and the incumbent after each step. The axes fit all of it, and the lines stop at `now`.
function drawChart(history, now, caption) {
  const svg = byId("chart");
  svg.replaceChildren();
  const values = history.flatMap(({ bound, incumbent }) => [bound, incumbent]).filter(Number.isFinite);
  if (!values.length) return;
  const [low, high] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
  const x = (step) => 95 + (375 * step) / Math.max(1, history.length - 1);
  const y = (value) => 145 - (130 * (value - low)) / (high - low || 1);
  for (const value of new Set([low, (low + high) / 2, high])) {
    draw(svg, "path", { class: "axis", d: `M95 ${y(value)}H470` });
    draw(svg, "text", { x: 88, y: y(value) + 4 }, money(value));
  }
  draw(svg, "text", { x: 470, y: 165 }, caption);
  for (const line of ["bound", "incumbent"]) {
    const points = history.slice(0, now + 1).map((entry, step) => [step, entry[line]]).filter(([, value]) => Number.isFinite(value));
    const d = points.map(([step, value], at) => (at ? `H${x(step)}V${y(value)}` : `M${x(step) - 3} ${y(value)}h3`)).join("");
    draw(svg, "path", { class: line, d });
  }
}

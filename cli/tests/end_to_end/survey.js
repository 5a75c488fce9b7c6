// The body of a function that measures a page as the browser has laid it out.
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const overlap = (one, other) => {
  const [a, b] = [one.getBoundingClientRect(), other.getBoundingClientRect()];
  return Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1;
};
const collisions = [];
const unnamed = [];
for (const panel of all(".map .panel")) {
  const texts = all("text:not(.halos text)", panel);
  const facilities = all(".marks > :not(.town)", panel);
  texts.forEach((text, index) => {
    const hit = [...texts.slice(0, index), ...facilities].find((other) => overlap(text, other));
    if (hit) collisions.push([text.textContent, hit.dataset.details ?? hit.textContent]);
  });
  const names = facilities.map((mark) => mark.dataset.details.split("\n")[0]);
  unnamed.push(...names.filter((name) => !texts.some((text) => text.textContent === name)));
}

const tooltip = document.getElementById("details");
const hover = (element) => {
  element.scrollIntoView({ block: "center" });
  const box = element.getBoundingClientRect();
  const [clientX, clientY] = [box.x + box.width / 2, box.y + box.height / 2];
  document.elementFromPoint(clientX, clientY).dispatchEvent(new PointerEvent("pointermove", { bubbles: true, clientX, clientY }));
  return tooltip.checkVisibility() ? tooltip.textContent : null;
};

return {
  panels: all(".map .panel").length,
  labels: all(".labels text").map((text) => text.textContent),
  cells: all("td").map((cell) => cell.textContent),
  collisions,
  unnamed,
  overIncinerator: hover(document.querySelector(".marks .incinerator")),
  overHeading: hover(document.querySelector("h1")),
  strayElements: all("b, img, link, iframe, [src], [href]").length,
  scrollsSideways: document.documentElement.scrollWidth > innerWidth,
};

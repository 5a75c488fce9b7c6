// Shows the title of a mark at once, where the browser's own tooltip would wait. Without scripts that one still works.
const details = document.getElementById("details");
for (const title of document.querySelectorAll("svg :not(svg) > title")) {
  title.parentNode.dataset.details = title.textContent;
  title.parentNode.setAttribute("aria-label", title.textContent);
  title.remove();
}
function showDetails(event) {
  const mark = event.target.closest("[data-details]");
  details.hidden = !mark;
  if (!mark) return;
  details.textContent = mark.dataset.details;
  const room = document.documentElement;
  const below = event.clientY + 16;
  const fitsBelow = below + details.offsetHeight < room.clientHeight;
  details.style.left = "0";
  details.style.left = `${Math.max(0, Math.min(event.clientX + 12, room.clientWidth - details.offsetWidth - 4))}px`;
  details.style.top = `${fitsBelow ? below : event.clientY - details.offsetHeight - 12}px`;
}
document.addEventListener("pointermove", showDetails);
document.addEventListener("pointerdown", showDetails);

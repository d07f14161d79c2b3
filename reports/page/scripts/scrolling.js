// Keeping the reader's place. The panel narrows the statements, so a place is a row, not a height.

const anchorRows = [...document.querySelectorAll("main h2, main tbody tr, main .findings li")];
const topOf = (element) => element.getBoundingClientRect().top;

/** The row of a figure, or else the first row in view, with its height on screen. */
function positionOf(figure) {
  if (!figure && !scrollY) return { index: -1 };
  const barBottom = part("bar").offsetHeight;
  const isBelowBar = (row) => !row.closest("details:not([open])") && topOf(row) >= barBottom;
  const row = figure?.closest("tr") ?? anchorRows.find(isBelowBar) ?? anchorRows[0];
  return { index: anchorRows.indexOf(row), top: topOf(row) };
}

function returnTo({ index, top }) {
  if (anchorRows[index]) scrollBy(0, topOf(anchorRows[index]) - top);
  else scrollTo(0, 0);
}

function isInView(element) {
  if (element.closest("details:not([open])")) return false;
  const { top, bottom, right, height } = element.getBoundingClientRect();
  const panel = part("panel").getBoundingClientRect();
  const floor = panel.height && !panel.left ? panel.top : innerHeight;
  const edge = document.querySelector("main").getBoundingClientRect().right;
  return height > 0 && top >= part("bar").offsetHeight && bottom <= floor && right <= edge;
}

function reveal(line) {
  const element = figures.get(line);
  element.closest("details")?.setAttribute("open", "");
  element.closest("tr").classList.add("sought");
  element.scrollIntoView({ block: "center", inline: "nearest" });
  return element;
}

function markPresentStatement() {
  const reached = (section) => topOf(section) < part("bar").offsetHeight + 80;
  const present = Math.max(
    0,
    [...document.querySelectorAll("main section")].findLastIndex(reached),
  );
  part("contents")
    .querySelectorAll("a")
    .forEach((link, index) => {
      if (index === present) link.setAttribute("aria-current", "true");
      else link.removeAttribute("aria-current");
    });
}

// The address says what is open: #Sheet!E14 a cell, #/Sheet a sheet, #?what-if or #?notes a panel.

const NOTES = "?notes";
const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
const firstSheet = sheets.find((sheet) => !sheet.hidden && sheet.cells.length) ?? sheets[0];
// A cell that was reached on the sheet itself leaves the keyboard there.
let isOnSheet = false;

function followAddress() {
  const wanted = address();
  const place = placeNamed(wanted);
  const visited = sheets[history.state?.sheet];
  // With no address the page opens at the result, unless a panel was closed to get here.
  const isStart = !wanted && !visited;
  const cell = isStart ? result : place && cellAt(place.sheet, place.row, place.column);
  const named = wanted.startsWith("/") ? sheetNamed(wanted.slice(1)) : (cell ?? place)?.sheet;
  grid.open(named ?? visited ?? (isStart ? null : grid.sheet) ?? result?.sheet ?? firstSheet);
  if (cell || place) grid.choose(cell);
  if (cell) openPanel(isStart && !hasRoomForPanel() ? null : cellView(cell));
  else if (wanted === WHAT_IF) openPanel(changesView());
  else if (wanted === NOTES) openPanel(notesView());
  else openPanel(wanted && (place || !named) ? unknownView(wanted, place) : null);
  if (cell || place) grid.scrollTo(cell || place, isOnSheet);
  if (wanted) history.replaceState({ sheet: grid.sheet.index }, "");
  root.classList.toggle("at-start", isStart);
  grid.draw();
  updateFormulaBar();
  markPresentTab();
  if (isOnSheet || !view || isStart) part("grid").focus({ preventScroll: true });
  isOnSheet = false;
}

const hasRoomForPanel = () => matchMedia("(min-width: 62.01rem)").matches;

function unknownView(id, place) {
  const reason = place ? " is empty." : " is not a cell of this workbook. Try the search.";
  const content = make("p", {}, make("code", {}, id), reason);
  return { title: place ? "An empty cell" : "No such cell", content, fields: [], refresh() {} };
}

function closePanel() {
  history.pushState({ sheet: grid.sheet.index }, "", "#");
  followAddress();
}

/** The next filled cell in a direction: in the same column if any is, or else in the next row. */
function neighbour([down, across]) {
  const shown = grid.sheet.cells.filter(
    (cell) => grid.showsHidden || !grid.geometry.isHidden(cell),
  );
  if (grid.chosen?.sheet !== grid.sheet) return shown[0];
  const { row, column } = grid.chosen;
  const isAhead = (cell) =>
    down ? (cell.row - row) * down > 0 : cell.row === row && (cell.column - column) * across > 0;
  const ahead = shown.filter(isAhead);
  if (down + across < 0) ahead.reverse();
  return ahead.find((cell) => cell.column === column) ?? ahead[0];
}

/** Stepping from cell to cell leaves no trail for Back to retrace. */
function stepTo(cell) {
  if (!cell) return;
  if (view) {
    isOnSheet = true;
    history.replaceState(null, "", linkTo(cell));
    followAddress();
  } else {
    grid.choose(cell);
    grid.scrollTo(cell, true);
    grid.draw();
    updateFormulaBar();
  }
  part("status").textContent = [cell.id, cell.label, amountOf(cell), ...statesOf(cell)].join(", ");
}

/** Open the chosen cell, ready for typing if it can be changed. */
function enterChosen() {
  if (grid.chosen?.sheet !== grid.sheet) return;
  if (address() !== grid.chosen.id) history.pushState(null, "", linkTo(grid.chosen));
  followAddress();
  if (!grid.chosen.editable) return;
  view.fields[0].control.focus();
  view.fields[0].control.select?.();
}

function onClick({ target, detail }) {
  if (target.closest(".after-hidden")) toggleHidden();
  const link = target.closest("a[href^='#']");
  if (!link) return;
  isOnSheet = link.matches(".cell");
  // A link to the present address fires no event of its own.
  if (link.hash !== location.hash) return;
  if (isOnSheet && detail > 1) enterChosen();
  else followAddress();
}

function onKey(event) {
  if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
  const isInGrid = event.target.closest("#page-grid");
  if (event.key === "Escape" && view) closePanel();
  else if (isInGrid && event.key in STEPS) stepTo(neighbour(STEPS[event.key]));
  else if (isInGrid && ["Enter", "F2"].includes(event.key)) enterChosen();
  else return focusSearchOnSlash(event);
  event.preventDefault();
}

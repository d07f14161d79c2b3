// Finding sheets by name, and cells by address, label, text, reference, formula or amount.

const [WHOLE_LABEL, IN_LABEL, IN_TEXT, IN_THE_REST] = [0, 1, 2, 3];
let searchIndex;

function indexed(cell) {
  const label = searchable(cell.label === cell.id ? "" : cell.label);
  const rest = [cell.position || cell.sheet.key, cell.citation, cell.formula, cell.text].join(" ");
  return { cell, label, whole: `${label} ${searchable(rest)}` };
}

function findByWords(query) {
  const words = query.split(/\s+/);
  searchIndex ??= cells.map(indexed);
  const ranked = [[], [], [], []];
  for (const { cell, label, whole } of searchIndex) {
    if (!words.every((word) => whole.includes(word))) continue;
    const isInLabel = words.every((word) => label.includes(word));
    const asFigure = label === query ? WHOLE_LABEL : IN_LABEL;
    ranked[!isInLabel ? IN_THE_REST : cell.kind === "text" ? IN_TEXT : asFigure].push(cell);
  }
  return ranked.flat();
}

/** The cells that round to an amount as it was typed, whatever their sign. */
function findByAmount(query) {
  const [, digits, percent] = /^[-($ ]*(\d[\d,]*(?:\.\d+)?)(%?)\)?$/.exec(query) ?? [];
  if (!digits) return [];
  const wanted = Number(digits.replaceAll(",", ""));
  const half = 0.5 / 10 ** (digits.split(".")[1]?.length ?? 0);
  return cells.filter((cell) => {
    const value = whatIf.values.at(cell);
    const size = isAmount(cell, value) ? Math.abs(value.toNumber()) : NaN;
    return Math.abs(size * (percent ? 100 : 1) - wanted) <= half;
  });
}

function showResults() {
  const typed = part("search").value.trim();
  const query = searchable(typed);
  part("results").hidden = !query;
  if (!query) return;
  const place = placeNamed(typed, grid.sheet);
  const found = distinct([
    place && cellAt(place.sheet, place.row, place.column),
    sheetNamed(typed),
    ...findByAmount(query),
    ...findByWords(query),
    ...sheets.filter((sheet) => searchable(sheet.key).includes(query)),
  ]).filter(Boolean);
  const link = (each) =>
    each instanceof Cell
      ? entry(each)
      : make(
          "a",
          { href: each.tab.hash },
          make("b.label", {}, each.key),
          make("small", {}, "Sheet"),
        );
  listResults(found, link, "Nothing has that label, address or amount.");
}

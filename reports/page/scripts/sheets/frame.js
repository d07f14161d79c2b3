// What surrounds the sheet: the result in the bar, the formula bar and the tabs.

let headline = result;

function keepInView(cell) {
  headline = cell;
  updateBar();
}

function updateBar() {
  const { changes } = whatIf.values;
  const doubted = changes.size ? cells.filter(isUncertain).length : 0;
  part("reset").hidden = !changes.size;
  part("what-if").textContent = changes.size ? `What-if (${changes.size})` : "What-if";
  part("doubt").textContent = changes.size
    ? `WHAT-IF. ${counted(changes.size, "cell")} changed` +
      (doubted ? `; ${counted(doubted, "cell")} uncertain, marked ?.` : ".")
    : "";
  if (!headline) return;
  const change = changes.size || isUncertain(headline) ? changeOf(headline) : "";
  const amount = `${isUncertain(headline) ? "? " : ""}${amountOf(headline)}`;
  fill(
    part("headline"),
    make(
      "a",
      { href: linkTo(headline), title: `${headline.label} (${headline.id})` },
      make("span.name", {}, headline.label),
      make("b", {}, amount),
      make(isUncertain(headline) ? "span.difference.uncertain" : "span.difference", {}, change),
    ),
  );
  part("status").textContent = `${headline.label}: ${amount} ${change}`;
}

function contentOf(cell) {
  const isTyped = cell.editable || whatIf.values.changes.has(cell);
  return isTyped ? plainText(cell, whatIf.values.at(cell)) : (cell.formula ?? cell.text);
}

function updateFormulaBar() {
  const { sheet, showsHidden, geometry } = grid;
  const cell = grid.chosen?.sheet === sheet ? grid.chosen : null;
  part("cell-name").textContent = cell ? a1(cell.row, cell.column) : "";
  part("cell-content").textContent = cell ? contentOf(cell) : "Click a cell to trace it.";
  const hidden = [
    [sheet.hiddenRows.filter((row) => row <= geometry.rows.count).length, "row"],
    [sheet.hiddenColumns.filter((column) => column <= geometry.columns.count).length, "column"],
  ].filter(([count]) => count);
  const words = hidden.map(([count, noun]) => counted(count, `hidden ${noun}`)).join(" and ");
  part("reveal").hidden = !hidden.length;
  part("reveal").textContent = `${showsHidden ? "Hide" : "Show"} ${words}`;
}

function startTabs() {
  for (const sheet of sheets) {
    const selector = sheet.hidden ? "a.concealed" : "a";
    const note = sheet.hidden && make("small", {}, " (hidden)");
    sheet.tab = make(selector, { href: `#/${encoded(sheet.key)}` }, sheet.key, note, make("span"));
  }
  fill(
    part("tabs"),
    sheets.map((sheet) => sheet.tab),
  );
}

function countOnTabs() {
  for (const { tab, cells: own } of sheets) {
    const doubted = own.filter(isUncertain).length;
    const changed = own.filter((cell) => isChanged(cell) && !isUncertain(cell)).length;
    fill(
      tab.lastChild,
      changed &&
        make("small.changed", { title: `${counted(changed, "cell")} changed` }, `Δ${changed}`),
      doubted &&
        make("small.uncertain", { title: `${counted(doubted, "cell")} uncertain` }, `?${doubted}`),
    );
  }
}

function markPresentTab() {
  for (const sheet of sheets) sheet.tab.setAttribute("aria-current", sheet === grid.sheet);
  grid.sheet.tab.scrollIntoView({ block: "nearest", inline: "nearest" });
}

function redraw() {
  grid.measure();
  grid.draw();
  updateFormulaBar();
}

function toggleHidden() {
  grid.showsHidden = !grid.showsHidden;
  redraw();
}

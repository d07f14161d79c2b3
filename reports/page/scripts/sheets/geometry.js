// Where a sheet's rows and columns lie, in pixels.

const [ROW_HEIGHT, LINE_HEIGHT, TALLEST_ROW] = [20, 16, 400];
const [CHARACTER_WIDTH, INDENT_WIDTH, CELL_PADDING, MARK_WIDTH] = [7.4, 9, 7, 11];
const [WIDEST_COLUMN, WIDEST_FITTED, REVEALED_WIDTH] = [1900, 260, 64];
const [LEAST_ROWS, LEAST_COLUMNS, SPARE] = [60, 26, 8];
const ruler = make("canvas").getContext("2d");
const gridFont = getComputedStyle(part("grid")).fontFamily;
const textWidths = new Map();

function widthOf(text, { bold }) {
  const key = `${bold}${text}`;
  if (!textWidths.has(key)) {
    ruler.font = `${bold ? "bold " : ""}13px ${gridFont}`;
    textWidths.set(key, ruler.measureText(text).width);
  }
  return textWidths.get(key);
}

/** Rows or columns, counted from 1. One that is hidden has no size. */
class Axis {
  constructor(count, sizeOf) {
    this.count = count;
    this.edges = new Float64Array(count + 1);
    for (let n = 1; n <= count; n++) this.edges[n] = this.edges[n - 1] + Math.round(sizeOf(n));
  }

  start(n) {
    return this.edges[Math.min(n - 1, this.count)];
  }

  size(first, last = first) {
    return this.start(last + 1) - this.start(first);
  }

  /** Those that show between two distances. */
  between(from, to) {
    let [low, high] = [1, this.count];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.edges[middle] <= from) low = middle + 1;
      else high = middle;
    }
    const found = [];
    for (let n = low; n <= this.count && this.start(n) < to; n++) if (this.size(n)) found.push(n);
    return found;
  }
}

class Geometry {
  #merges = new Map();

  constructor(sheet, showsHidden) {
    this.sheet = sheet;
    this.hiddenRows = new Set(sheet.hiddenRows);
    this.hiddenColumns = new Set(sheet.hiddenColumns);
    this.blanks = new Map();
    for (const [row, column, style] of sheet.blanks)
      addTo(this.blanks, row, { row, column, style: book.styles[style] });
    for (const merge of sheet.merges) this.#merges.set(a1(merge[1], merge[2]), merge);
    const count = (key, least) =>
      sheet.cells.reduce((most, cell) => Math.max(most, cell[key] + SPARE), least);
    const widths = this.#fittedWidths();
    this.columns = new Axis(count("column", LEAST_COLUMNS), (column) => {
      const own = Math.min(
        (sheet.widths[column] ?? sheet.defaultWidth) * CHARACTER_WIDTH,
        WIDEST_COLUMN,
      );
      const width = Math.max(own || 0, widths.get(column) ?? 0);
      if (!this.hiddenColumns.has(column)) return Math.max(width, 2);
      return showsHidden ? Math.max(width, REVEALED_WIDTH) : 0;
    });
    this.labelsStart = this.#labelsStart();
    const heights = this.#fittedHeights();
    this.rows = new Axis(count("row", LEAST_ROWS), (row) =>
      this.hiddenRows.has(row) && !showsHidden ? 0 : (heights.get(row) ?? ROW_HEIGHT),
    );
  }

  /** The range that a cell takes up. */
  extentOf({ row, column }) {
    return this.#merges.get(a1(row, column)) ?? [this.sheet.index, row, column, row, column];
  }

  boxOf(cell) {
    const [, top, left, bottom, right] = this.extentOf(cell);
    const { rows, columns } = this;
    return {
      left: columns.start(left),
      top: rows.start(top),
      width: columns.size(left, right),
      height: rows.size(top, bottom),
    };
  }

  isHidden({ row, column }) {
    return this.hiddenRows.has(row) || this.hiddenColumns.has(column);
  }

  /** Where the labels of most rows begin. */
  #labelsStart() {
    const labels = [...this.sheet.rows.values()].map(rowLabelOf).filter(Boolean);
    const columns = labels.map((cell) => cell.column).sort((one, other) => one - other);
    return columns.length ? this.columns.start(columns[columns.length >> 1]) : Infinity;
  }

  /** A column is widened for its figures, since one that is cut short would be misread. */
  #fittedWidths() {
    const widths = new Map();
    for (const cell of this.sheet.cells) {
      const [, , left, , right] = this.extentOf(cell);
      if (cell.kind === "text" || left !== right) continue;
      const width = Math.min(neededWidth(cell), WIDEST_FITTED);
      if (width > (widths.get(left) ?? 0)) widths.set(left, width);
    }
    return widths;
  }

  #fittedHeights() {
    const heights = new Map();
    for (const cell of this.sheet.cells.filter((each) => each.style.wrap && each.text)) {
      const [, top, left, bottom, right] = this.extentOf(cell);
      const room = this.columns.size(left, right) - CELL_PADDING - cell.style.indent * INDENT_WIDTH;
      if (room <= 0) continue;
      const needed = lineCount(cell, room) * LINE_HEIGHT + ROW_HEIGHT - LINE_HEIGHT;
      const share = Math.min(needed / (bottom - top + 1), TALLEST_ROW);
      for (let row = top; row <= bottom && share > ROW_HEIGHT; row++)
        heights.set(row, Math.max(share, heights.get(row) ?? 0));
    }
    return heights;
  }
}

/** Among a row's cells, the text that its figures take their label from. */
function rowLabelOf(row) {
  const figure = row.findLast((cell) => cell.kind === "number" && cell.label !== cell.id);
  const words = (cell) => cell.text.trim().replace(/\s+/g, " ");
  const begins = (cell) => words(cell).length > 1 && figure.label.startsWith(words(cell));
  return figure && row.find(begins);
}

function neededWidth(cell) {
  // Digits are all of one width, so few texts need measuring.
  const text = onSheet(cell).text.replace(/\d/g, "0");
  const extra = cell.style.indent * INDENT_WIDTH + (markOf(cell) ? MARK_WIDTH : 0);
  return Math.ceil(widthOf(text, cell.style)) + CELL_PADDING + extra;
}

function lineCount({ text, style }, room) {
  let count = 0;
  for (const paragraph of text.trimEnd().split("\n")) {
    let used = Infinity;
    for (const word of paragraph.split(" ")) {
      const width = widthOf(word, style);
      used += widthOf(" ", style) + width;
      if (used <= room) continue;
      count += Math.max(1, Math.ceil(width / room));
      used = width % room;
    }
  }
  return count;
}

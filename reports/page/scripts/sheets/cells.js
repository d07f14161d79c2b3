// The sheets and cells that sheet_export.py wrote, linked to one another.

/** A large workbook's data is compressed, and so does not start as JSON does. */
async function unpacked(text) {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length).map((_, index) => binary.charCodeAt(index));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  let json = "";
  const reader = stream.pipeThrough(new TextDecoderStream()).getReader();
  for (let piece; !(piece = await reader.read()).done;) json += piece.value;
  return json;
}

const exported = part("data").textContent;
const book = JSON.parse(exported.startsWith("{") ? exported : await unpacked(exported));
const sheets = book.statements;
const TRUTH = { name: "", kind: "choice", decimals: 0 };
const NONE = Object.freeze([]);

// Marks that reverse the direction of writing could turn a figure beside them round.
const textAt = (index = 0) => book.texts[index].replace(/[\u202a-\u202e\u2066-\u2069]/g, " ");
const columnName = (column) =>
  (column > 26 ? columnName(Math.floor((column - 1) / 26)) : "") +
  String.fromCharCode(65 + ((column - 1) % 26));
const columnNumber = (name) =>
  [...name.toUpperCase()].reduce((number, letter) => number * 26 + letter.charCodeAt(0) - 64, 0);
const a1 = (row, column) => `${columnName(column)}${row}`;

/** A cell. With no `sheet` it is a step in a formula, or a value stored for a linked workbook. */
class Cell extends Line {
  constructor([value, particulars, where, row, column, style, unit = 0, ...words], index) {
    const id = row ? `${sheets[where].key}!${a1(row, column)}` : where;
    const [label, place, section, reference] = [0, 1, 2, 3].map((each) => textAt(words[each]));
    super([id, "", unit, row && where, place, reference, value, particulars], index);
    Object.assign(this, { row, column, section, style: book.styles[style] });
    this.kind ??= "number";
    this.text = textAt(this.text);
    this.held = textAt(this.held);
    this.label = label || (this.kind === "text" && this.text.trim()) || id;
    this.ranges = this.ranges?.map((each) => book.ranges[each]) ?? NONE;
    this.editable = Boolean(row) && value !== null && !this.formula;
    this.isStep = !row && (value === null || this.rule !== undefined);
    this.readers = [];
    this.watchers = [];
    if (this.kind === "truth") Object.assign(this, { unit: TRUTH, options: ["FALSE", "TRUE"] });
  }

  get sheet() {
    return this.statement;
  }

  /** Its name in a file of changes, where Excel would take a leading = for a formula. */
  get savedName() {
    return savedNameOf(this.id);
  }

  amount(value) {
    return amountOf(this, value);
  }
}

/** Such a sheet is quoted. A table's reader drops the first apostrophe, as Excel does. */
function savedNameOf(id) {
  const at = id.lastIndexOf("!");
  return /^[=+@-]/.test(id) ? `''${id.slice(0, at).replaceAll("'", "''")}'${id.slice(at)}` : id;
}

const lines = book.lines.map((fields, index) => new Cell(fields, index));
const cellsAt = (positions) => positions?.map((index) => lines[index]) ?? NONE;
const cells = lines.filter((line) => line.sheet);
const result = lines[book.result];
book.builtWith = book.builtWith.map(([id, value]) => [savedNameOf(id), value]);
linkRules();
for (const line of lines) {
  line.watches = cellsAt(line.watches);
  line.named = cellsAt(line.named);
  for (const input of line.inputs) input.readers.push(line);
  for (const watched of line.watches) watched.watchers.push(line);
}

sheets.forEach((sheet, index) => Object.assign(sheet, { index, cells: [], rows: new Map() }));
const inSheetOrder = (one, other) =>
  one.sheet.index - other.sheet.index || one.row - other.row || one.column - other.column;
for (const cell of cells.sort(inSheetOrder)) {
  cell.sheet.cells.push(cell);
  addTo(cell.sheet.rows, cell.row, cell);
}

function addTo(lists, key, item) {
  if (lists.has(key)) lists.get(key).push(item);
  else lists.set(key, [item]);
}

const holds = ([, top, left, bottom, right], row, column) =>
  top <= row && row <= bottom && left <= column && column <= right;
const cellsIn = (range) =>
  sheets[range[0]].cells.filter((cell) => holds(range, cell.row, cell.column));
const cellAt = (sheet, row, column) => sheet.rows.get(row)?.find((cell) => cell.column === column);
const sheetNamed = (name) => sheets.find((each) => each.key.toLowerCase() === name.toLowerCase());

/** The sheet, row and column of an id, or of Excel's own spelling; on `home` if it has no sheet. */
function placeNamed(text, home) {
  const [, name, letters, row] = /^(?:(.+)!)?\$?([a-z]{1,3})\$?([1-9]\d{0,6})$/is.exec(text) ?? [];
  const unquoted = name?.replace(/^=?'(.*)'$/s, "$1").replaceAll("''", "'");
  const sheet = name ? (sheetNamed(name) ?? sheetNamed(unquoted)) : home;
  return letters && sheet && { sheet, row: Number(row), column: columnNumber(letters) };
}

/** The starts, and all that can be reached from them, nearest first. */
function reachable(starts, onward) {
  const found = new Set(starts);
  for (const each of found) for (const next of onward(each)) found.add(next);
  return found;
}

/** The cells that some lines are, or that they lead to if they are only steps. */
const pastSteps = (starts, onward) =>
  [...reachable(starts, (line) => (line.isStep ? onward(line) : NONE))].filter(
    (line) => !line.isStep,
  );
const behind = (line) => [...line.inputs, ...line.named, ...line.watches];

/** The cells that a formula computes with or names one by one. */
function operandsOf(cell) {
  const direct = [...cell.inputs, ...cell.named];
  return pastSteps(direct, (step) => step.inputs);
}

/** The formulas that read a cell, by name, in a range or through a lookup. */
function usersOf(cell) {
  const ahead = (line) => [...line.readers, ...line.watchers];
  const covers = (range) => range[0] === cell.sheet?.index && holds(range, cell.row, cell.column);
  const naming = cells.filter((other) => other.named.includes(cell) || other.ranges.some(covers));
  return distinct([...pastSteps(ahead(cell), ahead), ...naming]).sort(inSheetOrder);
}

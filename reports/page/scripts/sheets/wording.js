// A cell's value in words: on its sheet, in a list, and as a change.

const LONGEST_LABEL = 140;
const LARGEST_PLAIN = 18;
const MOST_TYPED_DECIMALS = 10;

const shortened = (text) =>
  text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL)}…` : text;
const isAmount = (cell, value) => cell.kind === "number" && value instanceof Decimal;

/** The text and colour that Excel would show for a cell's present value. */
function onSheet(cell) {
  const value = whatIf.values.at(cell);
  if (!isAmount(cell, value)) return { text: amountOf(cell, value) };
  if (cell.shown?.value !== value)
    cell.shown = { value, ...formatted(value, cell.style.number_format) };
  return cell.shown;
}

/** A value with its unit. It has decimals enough to show all that was typed, and never a false 0. */
function amountOf(cell, value = whatIf.values.at(cell)) {
  if (!(value instanceof Decimal)) return value ?? cell.text;
  if (cell.options) return cell.options[Math.abs(value.sign)];
  const isDay = value.sign > 0 && value.toNumber() <= LAST_DAY;
  if (isCalendar(cell.unit)) return isDay ? show(cell, value) : general(value);
  const scaled = value.shifted(cell.unit.kind === "percent" ? 2 : 0);
  const typed = significant(scaled, EXCEL_DIGITS).toString().split(".")[1]?.length ?? 0;
  const needed = scaled.sign ? Math.min(typed, 3 - orderOf(scaled)) : 0;
  if (needed > MOST_TYPED_DECIMALS || orderOf(value) > LARGEST_PLAIN) return general(value);
  const wanted = cell.formula ? needed : Math.min(typed, MOST_TYPED_DECIMALS);
  const decimals = Math.max(cell.unit.decimals, wanted);
  const name = cell.unit.name.startsWith("$0") ? `(${cell.unit.name})` : cell.unit.name;
  return showAmount({ unit: { ...cell.unit, name, decimals } }, value);
}

/** The sign that marks a figure for those who do not see its colour. */
function markOf(cell) {
  if (isUncertain(cell)) return "?";
  if (!isChanged(cell)) return "";
  const value = whatIf.values.at(cell);
  return !isAmount(cell, value) ? "◆" : value.compare(cell.base) > 0 ? "▲" : "▼";
}

/** How far the what-if has moved a cell. */
function changeOf(cell) {
  const value = whatIf.values.at(cell);
  if (isUncertain(cell)) return "uncertain";
  if (!isChanged(cell)) return "no change";
  if (!isAmount(cell, value) || !isNumeric(cell.unit)) return `was ${amountOf(cell, cell.base)}`;
  const size = amountOf(cell, value.minus(cell.base).abs()).replace(/%$/, " points");
  return `${markOf(cell)} ${value.compare(cell.base) < 0 ? "−" : "+"}${size}`;
}

/** The classes that style a cell's state, wherever it is shown. */
function statesOf(cell) {
  const states = {
    uncertain: isUncertain(cell),
    changed: isChanged(cell) || cell.replaced,
    error: isError(cell),
    held: cell.held,
  };
  return Object.keys(states).filter((state) => states[state]);
}

const roleOf = (cell) =>
  cell.held ? "held" : cell.formula ? "" : cell.sheet ? "typed" : "stored for a linked workbook";

/** A cell in a list: its label, its present value, and where it stands. */
function entry(cell) {
  const isOwnLabel = cell.kind === "text" && cell.label === cell.text.trim();
  const shown = `${markOf(cell)} ${isOwnLabel ? "" : shortened(amountOf(cell))}`.trim();
  const facts = [cell.id, /\bline [^,]+/.exec(cell.position)?.[0], !isOwnLabel && roleOf(cell)];
  return make(
    cell.sheet ? "a" : "div.stored",
    cell.sheet ? { href: linkTo(cell) } : {},
    make("span.label", {}, shortened(cell.label)),
    make(
      ["span.shown", cell.kind === "text" ? "words" : "digits", ...statesOf(cell)].join("."),
      {},
      shown,
    ),
    make("small", {}, [...facts, isUncertain(cell) && "uncertain"].filter(Boolean).join(" · ")),
  );
}

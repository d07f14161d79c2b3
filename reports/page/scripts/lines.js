// A line, and the expressions that link it to others.

class Line {
  #exported;

  constructor([id, label, unit, statement, position, citation, value, particulars], index) {
    Object.assign(this, { id, label, position, citation, index, listed: true }, particulars);
    this.unit = book.units[unit];
    this.statement = book.statements[statement];
    this.#exported = value;
  }

  /** The value that Python computed, before any what-if. */
  get base() {
    if (typeof this.#exported === "string") this.#exported = Decimal.parse(this.#exported);
    return this.#exported;
  }

  get place() {
    return `${this.statement.key} ${this.position}`;
  }

  /** One of its values with its unit, as exactly as a field or a panel gives it. */
  amount(value) {
    return showAmount(this, value, { cents: true });
  }

  /** The line that a chain of unlisted repeats starts from. */
  get original() {
    return !this.listed && this.rule instanceof Line ? this.rule.original : this;
  }
}

/** An expression becomes a Line, a Decimal, or an operator with its operands. */
function linked(exported) {
  if (typeof exported === "number") return lines[exported];
  if (typeof exported === "string") return Decimal.parse(exported);
  return { operator: exported[0], operands: exported.slice(1).map(linked) };
}

function linesIn(expr) {
  if (expr instanceof Line) return [expr];
  return expr?.operator ? expr.operands.flatMap(linesIn) : [];
}

const distinct = (items) => [...new Set(items)];

function linkRules() {
  for (const line of lines) {
    if (line.rule !== undefined) line.rule = linked(line.rule);
    line.inputs = linesIn(line.rule);
  }
}

// A workbook's values under a what-if. A cell may become an error, or uncertain.

const LARGEST_NUMBER = Decimal.parse(String(Number.MAX_VALUE));
const CANCELLING = new Set(["add", "sub", "sum"]);
// Where terms cancel to this many digits, what is left is only their rounding.
const CANCELLED_DIGITS = 26;
const SEEN_DIGITS = 13;
// An expression does not say which of Excel's other errors it would be.
const [DIVISION_ERROR, OTHER_ERROR] = ["#DIV/0!", "#ERROR"];

const orderOf = (value) => (value.sign ? digitCount(value.digits) + value.exponent : -Infinity);

/** `at` gives a Decimal, the name of an error, or null for a cell that has no line. */
class SheetValues extends Values {
  constructor(changes = new Map()) {
    super(changes);
    // SheetLines, in form1_inputs/spreadsheet/as_lines, says what a line watches.
    const unsettled = [...this.moved.keys()].flatMap((line) => line.watchers);
    const always = cellsAt(changes.size ? book.alwaysUncertain : []);
    const isOpen = (line) => !changes.has(line);
    const onward = (line) => [...line.watchers, ...line.readers].filter(isOpen);
    this.causes = new Set([...unsettled, ...always].filter(isOpen));
    this.uncertain = reachable([...this.causes, ...cellsAt(book.uncertain).filter(isOpen)], onward);
  }

  of(expr) {
    if (CANCELLING.has(expr.operator)) {
      const terms = expr.operands.map((operand) => this.of(operand));
      const value = OPERATORS[expr.operator](terms);
      const least = orderOf(value) + CANCELLED_DIGITS;
      return terms.some((term) => orderOf(term) > least) ? ZERO : value;
    }
    const value = super.of(expr);
    if (typeof value !== "string") return value;
    throw value === DIVISION_ERROR ? new ZeroDivisor() : new ArithmeticFailure();
  }

  compute(line) {
    try {
      const value = this.of(line.rule);
      return value.abs().compare(LARGEST_NUMBER) > 0 ? OTHER_ERROR : value;
    } catch (error) {
      if (!(error instanceof ArithmeticFailure || error instanceof RangeError)) throw error;
      return error instanceof ZeroDivisor ? DIVISION_ERROR : OTHER_ERROR;
    }
  }

  /** Whether a cell was edited, or has moved by more than rounding. */
  isChanged(cell) {
    const value = this.moved.get(cell);
    if (value === undefined) return false;
    if (typeof value === "string" || this.changes.has(cell)) return true;
    const size = cell.base.sign ? orderOf(cell.base) : -SEEN_DIGITS;
    return orderOf(value.minus(cell.base)) > size - SEEN_DIGITS;
  }
}

whatIf.values = new SheetValues();

const isUncertain = (cell) => whatIf.values.uncertain.has(cell);
const isChanged = (cell) => whatIf.values.isChanged(cell);
const isError = (cell) => cell.kind === "error" || typeof whatIf.values.at(cell) === "string";

// An expression in words, with the same signs and brackets as statements/references.py.

const [COMPARISON, SUM, PRODUCT, ATOM] = [0, 1, 2, 3];
const INFIX = {
  add: ["+", SUM],
  sub: ["−", SUM],
  mul: ["×", PRODUCT],
  div: ["/", PRODUCT],
  lt: ["<", COMPARISON],
  le: ["≤", COMPARISON],
  eq: ["=", COMPARISON],
};
const FUNCTIONS = { payment: "PMT", months: "month", mean: "average", irr: "IRR" };
const MOST_TERMS = 14;

/** Nested lists of text and of whatever `name` makes of a line. A `choose` reads as its branch. */
function worded(expr, name, precedence = COMPARISON) {
  const [words, strength] = wordsOf(expr, name);
  return strength < precedence ? ["(", words, ")"] : [words];
}

function wordsOf(expr, name) {
  if (expr instanceof Line) return [name(expr), ATOM];
  if (expr instanceof Decimal) return [expr.toString(), expr.sign < 0 ? SUM : ATOM];
  const { operator, operands } = expr;
  const word = (index, precedence) => worded(operands[index], name, precedence);
  if (operator in INFIX) {
    const [sign, strength] = INFIX[operator];
    const right = word(1, operator === "add" ? strength : strength + 1);
    return [[word(0, strength), ` ${sign} `, right], strength];
  }
  if (operator === "choose") return wordsOf(whatIf.values.branch(expr), name);
  if (operator === "digits") return wordsOf(operands[0], name);
  if (operator === "error") return ["an error", ATOM];
  if (operator === "pow") return [[word(0, ATOM), "^", word(1, ATOM)], PRODUCT];
  if (operator === "neg") return [["−", word(0, ATOM)], PRODUCT];
  if (operator === "if")
    return [["if ", word(0), " then ", word(1), ", else ", word(2)], COMPARISON];
  if (operands.length === 1 && ["sum", "mean", "min", "max"].includes(operator)) {
    return wordsOf(operands[0], name);
  }
  if (operator === "sum") return [terms(operands, " + ", name, SUM), SUM];
  return [[FUNCTIONS[operator] ?? operator, "(", terms(operands, ", ", name), ")"], ATOM];
}

function terms(operands, separator, name, precedence) {
  const word = (operand) => worded(operand, name, precedence);
  const words =
    operands.length <= MOST_TERMS
      ? operands.map(word)
      : [
          word(operands[0]),
          `… ${grouped(String(operands.length - 2))} more …`,
          word(operands.at(-1)),
        ];
  return words.map((each, index) => [index ? separator : "", each]);
}

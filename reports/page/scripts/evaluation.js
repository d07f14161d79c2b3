// The operators of statements/expressions.py, and the values of a book under changed inputs.

const exactSum = (terms) => terms.reduce((sum, term) => sum.plus(term), ZERO);
const truth = (holds) => (holds ? ONE : ZERO);

function levelPayment([rate, periods, balance]) {
  if (!rate.sign) return balance.over(periods);
  const discount = ONE.plus(rate).fitted().toThe(periods.negated());
  return balance.times(rate).fitted().over(ONE.minus(discount).fitted());
}

function monthNumber([value]) {
  const day = asDate(value);
  return new Decimal(day.getUTCFullYear() * 12 + day.getUTCMonth() + 1);
}

function failure() {
  throw new ArithmeticFailure("it would be an error");
}

const fromNumber = (value) => (Number.isFinite(value) ? Decimal.parse(String(value)) : failure());

function wholeBelow([value]) {
  const nearest = value.rounded(0);
  return nearest.compare(value) > 0 ? nearest.minus(ONE) : nearest;
}

/** The same search as `rate_of_return` in statements/arithmetic.py. */
function internalRate(operands) {
  let [rate, ...flows] = operands.map((operand) => operand.toNumber());
  const worth = (at) => flows.reduceRight((later, flow) => flow + later / (1 + at), 0);
  if (!flows.some((flow) => flow < 0) || !flows.some((flow) => flow > 0)) failure();
  for (let count = 0; count < 200 && rate > -1; count++) {
    const [here, nudge] = [worth(rate), 1e-7 * (1 + rate)];
    const step = (here * nudge) / (worth(rate + nudge) - here);
    if (Math.abs(step) < 1e-13 * (1 + rate)) return fromNumber(rate - step);
    rate = Math.max(rate - step, 0.9 * rate - 0.1);
  }
  return failure();
}

// `if`, `choose` and `iserror` are absent: they need not compute every operand.
const OPERATORS = {
  add: ([left, right]) => left.plus(right).fitted(),
  sub: ([left, right]) => left.minus(right).fitted(),
  mul: ([left, right]) => left.times(right).fitted(),
  div: ([left, right]) => left.over(right),
  neg: ([value]) => value.negated().fitted(),
  abs: ([value]) => value.abs().fitted(),
  sum: exactSum,
  mean: (terms) => exactSum(terms).over(new Decimal(terms.length)),
  min: (terms) => terms.reduce((least, term) => (term.compare(least) < 0 ? term : least)),
  max: (terms) => terms.reduce((most, term) => (term.compare(most) > 0 ? term : most)),
  round: ([value, decimals]) =>
    value.rounded(Math.max(-2 * LARGEST_EXPONENT, Math.trunc(decimals.toNumber()))),
  lt: ([left, right]) => truth(left.compare(right) < 0),
  le: ([left, right]) => truth(left.compare(right) <= 0),
  eq: ([left, right]) => truth(left.compare(right) === 0),
  payment: levelPayment,
  months: monthNumber,
  pow: ([base, exponent]) => (base.sign || exponent.sign ? base.toThe(exponent) : failure()),
  ln: ([value]) => fromNumber(Math.log(value.toNumber())),
  floor: wholeBelow,
  digits: ([value]) => value.rounded(15 - digitCount(value.digits) - value.exponent),
  nth: ([rank, ...terms]) =>
    terms.sort((one, other) => one.compare(other))[Math.trunc(rank.toNumber()) - 1] ?? failure(),
  irr: internalRate,
  error: failure,
};

const isSame = (one, other) =>
  one instanceof Decimal && other instanceof Decimal ? !one.compare(other) : one === other;

/** Why a what-if cannot be made, in a sentence for the reader. */
class Refusal extends Error {}

/** Every line's value once `changes`, a map from input lines to values, are made. */
class Values {
  constructor(changes = new Map()) {
    this.changes = changes;
    // Only the lines that the changes reach are computed again.
    this.moved = new Map(changes);
    for (const line of changes.size ? lines : []) {
      if (changes.has(line) || !line.inputs.some((input) => this.moved.has(input))) continue;
      const value = this.compute(line);
      if (!isSame(value, line.base)) this.moved.set(line, value);
    }
  }

  under(changes) {
    return new this.constructor(changes);
  }

  at(line) {
    return this.moved.get(line) ?? line.base;
  }

  of(expr) {
    if (expr instanceof Line) return this.at(expr);
    if (expr instanceof Decimal) return expr;
    if (expr.operator === "if" || expr.operator === "choose") return this.of(this.branch(expr));
    if (expr.operator === "iserror") return truth(this.fails(expr.operands[0]));
    return OPERATORS[expr.operator](expr.operands.map((operand) => this.of(operand)));
  }

  /** Whether an expression cannot be computed. */
  fails(expr) {
    try {
      this.of(expr);
      return false;
    } catch (error) {
      if (!(error instanceof ArithmeticFailure)) throw error;
      return true;
    }
  }

  /** The branch that an `if` or a `choose` takes. */
  branch({ operator, operands }) {
    const selector = this.of(operands[0]);
    return operands[operator === "if" ? (selector.sign ? 1 : 2) : 1 + selector.toNumber()];
  }

  /** The lines of an expression, without those on the branches that a `choose` passes over. */
  inForce(expr) {
    if (!expr?.operator) return linesIn(expr);
    const isChoice = expr.operator === "choose";
    const operands = isChoice ? [this.branch(expr), expr.operands[0]] : expr.operands;
    return operands.flatMap((operand) => this.inForce(operand));
  }

  /** Whether a line was edited, or has moved by enough to be seen. */
  isChanged(line) {
    if (!this.moved.has(line)) return false;
    const shown = (value) => show(line, value, { cents: true });
    return this.changes.has(line.original) || shown(this.of(line)) !== shown(line.base);
  }

  compute(line) {
    try {
      return this.of(line.rule);
    } catch (error) {
      if (!(error instanceof ArithmeticFailure)) throw error;
      throw new Refusal(`${line.label} (${line.place}) could not be computed: ${error.message}.`);
    }
  }
}

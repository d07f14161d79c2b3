// Decimal numbers that behave as statements/arithmetic.py's do, digit for digit.

const PRECISION = 34;
const GUARD_DIGITS = 26;
const LARGEST_EXPONENT = 9999;

class ArithmeticFailure extends Error {}
class ZeroDivisor extends ArithmeticFailure {}

const tenTo = (power) => 10n ** BigInt(power);
const magnitude = (integer) => (integer < 0n ? -integer : integer);
const digitCount = (integer) => magnitude(integer).toString().length;

/** The value `digits` × 10^`exponent`. Results are exact unless a method says otherwise. */
class Decimal {
  constructor(digits, exponent = 0) {
    this.digits = BigInt(digits);
    this.exponent = this.digits ? exponent : 0;
  }

  static parse(text) {
    const [mantissa, power = "0"] = text.toLowerCase().split("e");
    const [whole, fraction = ""] = mantissa.split(".");
    return new Decimal(whole + fraction, Number(power) - fraction.length);
  }

  get sign() {
    return Number(this.digits > 0n) - Number(this.digits < 0n);
  }

  negated() {
    return new Decimal(-this.digits, this.exponent);
  }

  abs() {
    return this.sign < 0 ? this.negated() : this;
  }

  shifted(places) {
    return new Decimal(this.digits, this.exponent + places);
  }

  plus(other) {
    const exponent = Math.min(this.exponent, other.exponent);
    const aligned = (each) => each.digits * tenTo(each.exponent - exponent);
    return new Decimal(aligned(this) + aligned(other), exponent);
  }

  minus(other) {
    return this.plus(other.negated());
  }

  times(other) {
    return new Decimal(this.digits * other.digits, this.exponent + other.exponent);
  }

  compare(other) {
    return this.minus(other).sign;
  }

  /** The quotient, correctly rounded. */
  over(other, precision = PRECISION) {
    if (!other.sign) throw new ZeroDivisor("its divisor would be zero");
    const extra = Math.max(0, precision + 2 + digitCount(other.digits) - digitCount(this.digits));
    const dividend = this.digits * tenTo(extra);
    // One more digit records a remainder, so that just over a half is not taken for a half.
    const remainder = dividend % other.digits ? BigInt(this.sign * other.sign) : 0n;
    const digits = (dividend / other.digits) * 10n + remainder;
    return new Decimal(digits, this.exponent - other.exponent - extra - 1).fitted(precision);
  }

  /** Rounded. A fractional power is good to about 15 digits only. */
  toThe(power) {
    const count = power.toNumber();
    if (!Number.isSafeInteger(count)) {
      const result = this.toNumber() ** count;
      if (!Number.isFinite(result)) throw new ArithmeticFailure("it would be out of range");
      return Decimal.parse(String(result));
    }
    const working = PRECISION + GUARD_DIGITS;
    let result = ONE;
    for (const bit of Math.abs(count).toString(2)) {
      result = result
        .times(result)
        .times(bit === "1" ? this : ONE)
        .fitted(working);
    }
    return count < 0 ? ONE.over(result) : result.fitted();
  }

  /** Cut to so many significant digits, halves to even. */
  fitted(precision = PRECISION) {
    const count = digitCount(this.digits);
    if (Math.abs(this.exponent + count) > LARGEST_EXPONENT) {
      throw new ArithmeticFailure("it would be out of range");
    }
    return this.#without(count - precision, (kept) => kept % 2n === 1n);
  }

  /** Cut to so many decimals, halves away from zero. */
  rounded(decimals) {
    return this.#without(-decimals - this.exponent, () => true);
  }

  #without(places, raisesHalf) {
    if (places <= 0) return this;
    const step = tenTo(places);
    const kept = magnitude(this.digits) / step;
    const twiceRest = (magnitude(this.digits) % step) * 2n;
    const isRaised = twiceRest > step || (twiceRest === step && raisesHalf(kept));
    return new Decimal((kept + BigInt(isRaised)) * BigInt(this.sign), this.exponent + places);
  }

  toFixed(decimals) {
    const { digits, exponent, sign } = this.rounded(decimals);
    const text = String(magnitude(digits) * tenTo(exponent + decimals)).padStart(decimals + 1, "0");
    const point = text.length - decimals;
    const fraction = decimals ? `.${text.slice(point)}` : "";
    return `${sign < 0 ? "-" : ""}${text.slice(0, point)}${fraction}`;
  }

  /** Every digit, with no exponent and no trailing zeros. */
  toString() {
    return this.exponent < 0 ? this.toFixed(-this.exponent).replace(/\.?0+$/, "") : this.toFixed(0);
  }

  toNumber() {
    return Number(`${this.digits}e${this.exponent}`);
  }
}

const ZERO = new Decimal(0);
const ONE = new Decimal(1);

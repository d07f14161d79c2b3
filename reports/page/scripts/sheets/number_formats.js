// A number as one of Excel's format codes shows it, in US English.

const FORMAT_TOKEN = /"[^"]*"|[\\_*].|\[[^\]]*\]|general|am\/pm|y+|m+|d+|h+|s+|e[-+]|./gis;
const CONDITION = /^\[(<=|>=|<>|<|>|=) *(-?[\d.]+)\]$/;
const SIGNS_THAT_MEET = {
  "<": [-1],
  "<=": [-1, 0],
  "=": [0],
  "<>": [-1, 1],
  ">=": [0, 1],
  ">": [1],
};
const FORMAT_COLORS = { "[red]": "#d00000", "[blue]": "#0000ff", "[green]": "#007a00" };
const PADDING = { 0: "0", "#": "", "?": "\u2007" };
// Where a format repeats a character to fill the cell, as accounting formats do after the $.
const GAP = "\t";
const [EXCEL_DIGITS, GENERAL_DIGITS, LAST_DAY] = [15, 10, 2_958_465];
const WEEKDAYS = "sunday monday tuesday wednesday thursday friday saturday".split(" ");
const formatSections = new Map();

const isPlace = (token) => Object.hasOwn(PADDING, token);
const isDatePart = (token) => /^[ymdhs]/i.test(token);
const significant = (value, digits) =>
  value.sign ? value.rounded(digits - orderOf(value)) : value;

function sectionsOf(code) {
  if (!formatSections.has(code)) {
    const sections = [[]];
    for (const token of code.match(FORMAT_TOKEN) ?? ["General"]) {
      if (token === ";") sections.push([]);
      else sections.at(-1).push(token);
    }
    formatSections.set(code, sections.slice(0, 3));
  }
  return formatSections.get(code);
}

/** Its text and colour. What is not worked here, such as a fraction, is shown as General. */
function formatted(exact, code) {
  const value = significant(exact, EXCEL_DIGITS);
  const sections = sectionsOf(code).filter((each, index) => !index || !each.includes("@"));
  const [tokens, showsSign] = sectionFor(value, sections);
  const color = tokens.map((token) => FORMAT_COLORS[token.toLowerCase()]).find(Boolean);
  const isElapsed = tokens.some((token) => /^\[[hms]+\]$/i.test(token));
  const isDate = tokens.some(isDatePart);
  const day = value.toNumber();
  if (isDate && !isElapsed && day >= 0 && day <= LAST_DAY)
    return { text: asMoment(day, tokens), color };
  const isFraction = tokens.some((token, at) => token === "/" && /^[\d#?]/.test(tokens[at + 1]));
  if (isDate || isElapsed || isFraction) return { text: general(value) };
  const text = asNumber(value.abs(), tokens);
  return { text: value.sign < 0 && showsSign && /[1-9]/.test(text) ? `-${text}` : text, color };
}

/** The section of a format that applies, and whether a minus sign must be added to it. */
function sectionFor(value, sections) {
  const conditionOf = (tokens) => tokens.map((token) => CONDITION.exec(token)).find(Boolean);
  if (!sections.some(conditionOf)) {
    const index = value.sign < 0 ? 1 : value.sign ? 0 : 2;
    return sections[index] ? [sections[index], !index] : [sections[0], true];
  }
  const applies = (tokens) => {
    const [, sign, limit] = conditionOf(tokens) ?? [];
    return !sign || SIGNS_THAT_MEET[sign].includes(Math.sign(value.toNumber() - limit));
  };
  const tokens = sections.find(applies) ?? ["General"];
  return [tokens, !/[-(]/.test(tokens.map(literal).join(""))];
}

function general(value, digits = GENERAL_DIGITS) {
  const order = orderOf(value);
  if (!value.sign || (order > -8 && order <= EXCEL_DIGITS))
    return value
      .rounded(Math.max(0, digits - (order > -4 ? Math.max(order, 1) : order)))
      .toString();
  return value
    .toNumber()
    .toExponential(5)
    .replace(/\.?0*e/, "E");
}

function literal(token) {
  if (token.startsWith("[$")) return token.slice(2, -1).split("-")[0];
  if (token.length === 1) return token;
  return { '"': token.slice(1, -1), "\\": token[1], _: " ", "*": GAP, "[": "" }[token[0]] ?? token;
}

function asNumber(size, tokens) {
  const at = tokens.findIndex((token) => /^e[-+]$/i.test(token));
  if (at >= 0) return asExponent(size, tokens.slice(0, at), tokens.slice(at + 1));
  const places = [...tokens.keys()].filter((index) => isPlace(tokens[index]));
  const asGeneral = (token) => (/^(general|@)$/i.test(token) ? general(size) : literal(token));
  if (!places.length) return tokens.map(asGeneral).join("");
  const point = tokens.includes(".") ? tokens.indexOf(".") : tokens.length;
  const [whole, fraction] = [places.filter((n) => n < point), places.filter((n) => n > point)];
  const shown = tokens.map(literal);
  let shift = 2 * tokens.filter((token) => token === "%").length;
  for (let n = places.at(-1) + 1; tokens[n] === ","; n++) [shown[n], shift] = ["", shift - 3];
  const [digits, decimals = ""] = size.shifted(shift).toFixed(fraction.length).split(".");
  const [before, after] = [[...digits.replace(/^0+/, "")], decimals.replace(/0+$/, "")];
  fraction.forEach((n, count) => (shown[n] = after[count] ?? PADDING[tokens[n]]));
  for (const n of [...whole].reverse())
    shown[n] = (n === whole[0] ? before.splice(0).join("") : before.pop()) || PADDING[tokens[n]];
  if (!whole.length) shown[point] = `${before.join("")}.`;
  else if (tokens.slice(whole[0], whole.at(-1)).includes(",")) {
    const joined = shown.splice(whole[0], whole.at(-1) - whole[0] + 1).join("");
    shown.splice(whole[0], 0, joined.replaceAll(",", "").replace(/\B(?=(\d{3})+$)/g, ","));
  }
  return shown.join("");
}

function asExponent(size, mantissa, exponent) {
  const point = mantissa.indexOf(".");
  const decimals = point < 0 ? 0 : mantissa.slice(point).filter(isPlace).length;
  const rounded = significant(size, decimals + 1);
  const power = rounded.sign ? orderOf(rounded) - 1 : 0;
  const end = asNumber(
    new Decimal(Math.abs(power)),
    exponent.filter((each) => !/e/i.test(each)),
  );
  return `${asNumber(rounded.shifted(-power), mantissa)}E${power < 0 ? "-" : "+"}${end}`;
}

function asMoment(day, tokens) {
  const first = book.is1904 ? Date.UTC(1904, 0, 1) : DAY_ZERO;
  // Excel counts a 29 February in 1900.
  const days = !book.is1904 && day < 60 ? day + 1 : day;
  const moment = new Date(first + Math.round(days * 86_400) * 1000);
  const codes = tokens.map((token) => token.toLowerCase());
  const letters = (some) => some.filter(isDatePart).map((code) => code[0]);
  const hours = moment.getUTCHours();
  function shown(code, at) {
    if (code === "am/pm") return hours < 12 ? "AM" : "PM";
    if (!isDatePart(code)) return literal(tokens[at]);
    const [letter, { length }] = [code[0], code];
    if (letter === "y") return String(moment.getUTCFullYear()).slice(length > 2 ? 0 : 2);
    if (length > 2 && "md".includes(letter)) {
      const name =
        letter === "m" ? MONTH_NAMES[moment.getUTCMonth()] : WEEKDAYS[moment.getUTCDay()];
      return name[0].toUpperCase() + name.slice(1, { 3: 3, 5: 1 }[length]);
    }
    const isMinute =
      letters(codes.slice(0, at)).at(-1) === "h" || letters(codes.slice(at + 1))[0] === "s";
    const number = {
      m: isMinute ? moment.getUTCMinutes() : moment.getUTCMonth() + 1,
      d: moment.getUTCDate(),
      h: codes.includes("am/pm") ? hours % 12 || 12 : hours,
      s: moment.getUTCSeconds(),
    }[letter];
    return String(number).padStart(Math.min(length, 2), "0");
  }
  return codes.map(shown).join("");
}

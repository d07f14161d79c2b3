// Finding lines by label, id, FERC account, citation or source, and the rest by its words.

const ACCOUNT = /^\d{3}(\.\d+)?$/;
const ACCOUNT_RANGE =
  /(?<![\d.,-])(\d{3}(?:\.\d+)?)(?: ?(?:-|–|to|through) ?(\d{3}(?:\.\d+)?))?(?!\d)/g;
const ACCOUNT_WORDS = /\b(?:ferc )?(?:accounts?|acct\.?)(?: no\.?)? ?(?=\d)/g;
const [EXACT, IN_NAME, IN_RANGE, ELSEWHERE] = [0, 1, 2, 3];
const LONGEST_RESULT = 140;
let searchIndex;
let rowIndex;

/** The ranges of accounts in a label's parentheses: "(560-573)", "(403, 404)", "(561.4)". */
function accountsIn(label) {
  const ranges = (label.match(/\([^()]*\)/g) ?? []).flatMap((text) => [
    ...text.matchAll(ACCOUNT_RANGE),
  ]);
  return ranges.map(([, first, last = first]) => [Number(first), Number(last)]);
}

/** An account takes in its subaccounts, whichever of the two was asked for. */
function coversAccount([first, last], account) {
  const isMain = Number.isInteger(account);
  const compared = Number.isInteger(last) ? Math.floor(account) : account;
  return account >= (isMain ? Math.floor(first) : first) && compared <= last;
}

function indexed(line) {
  const label = searchable(line.label);
  const id = searchable(line.id);
  const rest = searchable([line.place, line.citation, ...(line.source ?? [])].join(" "));
  return { line, label, id, name: `${label} ${id}`, rest, accounts: accountsIn(line.label) };
}

/** How well a line answers one word; undefined if it does not. */
function rankOf(record, word) {
  if (ACCOUNT.test(word)) {
    const ranges = record.accounts.filter((range) => coversAccount(range, Number(word)));
    if (ranges.length) return ranges.some(([first, last]) => first === last) ? EXACT : IN_RANGE;
    return `${record.name} ${record.rest}`.includes(word) ? ELSEWHERE : undefined;
  }
  if (record.name.includes(word)) return IN_NAME;
  return record.rest.includes(word) ? ELSEWHERE : undefined;
}

function findLines(query, words) {
  searchIndex ??= lines
    .filter((line) => line.original === line && (line.listed || line.statement.printed))
    .map(indexed);
  const found = [];
  for (const record of searchIndex) {
    const ranks = words.map((word) => rankOf(record, word));
    if (ranks.includes(undefined)) continue;
    const rank = record.id === query || record.label === query ? EXACT : Math.max(...ranks);
    const isScattered = !`${record.name} ${record.rest}`.includes(query);
    found.push({ line: record.line, order: rank * 4 + isScattered * 2 + record.id.includes(".") });
  }
  return found.sort((one, other) => one.order - other.order).map(({ line }) => line);
}

function findStatements(words) {
  const isNamed = ({ caption }) => {
    const own = searchable(caption).split(/[\s:,]+/);
    return words.every((word) => own.includes(word));
  };
  return book.statements.filter((statement) => statement.used && isNamed(statement));
}

/** Findings, and rows of text or of measured amounts. They are not lines, so they go by text. */
function findRows(words) {
  rowIndex ??= [...document.querySelectorAll("main tr[id], main li[id]")].map((row) => {
    const cells = [...row.querySelectorAll("th, td:not(.number), p")];
    const text = cells
      .map((cell) => cell.textContent.trim())
      .filter(Boolean)
      .join(" · ");
    return { row, text, name: searchable(text), rest: "", accounts: accountsIn(text) };
  });
  return rowIndex.filter((record) => words.every((word) => rankOf(record, word) !== undefined));
}

function rowLink({ row, text }) {
  const place = row.closest("section").querySelector("h2").textContent;
  const label = text.length > LONGEST_RESULT ? `${text.slice(0, LONGEST_RESULT)}…` : text;
  const href = `#${encoded(row.id)}`;
  return make("a", { href }, make("span.label", {}, label), make("small", {}, place));
}

function resultLink(found) {
  if (found instanceof Line) return entry(found);
  if (found.row) return rowLink(found);
  return make("a", { href: `#/${encoded(found.key)}` }, make("b.label", {}, found.caption));
}

function showResults() {
  const query = searchable(part("search").value).replace(ACCOUNT_WORDS, "").trim();
  part("results").hidden = !query;
  if (!query) return;
  const words = query.split(/\s+/);
  const statements = findStatements(words);
  const matches = [...findLines(query, words), ...findRows(words)];
  const isKey = statements.some(({ key }) => words.includes(searchable(key)));
  const found = isKey ? [...statements, ...matches] : [...matches, ...statements];
  listResults(found, resultLink, "Nothing has that label, id or account.");
}

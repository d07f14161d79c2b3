// The panel that explains one cell: its value, its formula, what it is made of and what it feeds.

const NOT_WORKED =
  "The page works arithmetic only, and keeps lookups, texts and errors as they were.";
const findingsByCell = new Map();

/** What a reader must know before relying on a cell, in sentences. */
function remarksOn(cell) {
  const { causes } = whatIf.values;
  const doubt = cell.held
    ? "The change may reach this held cell."
    : causes.has(cell)
      ? `The change may alter what this formula finds. ${NOT_WORKED}`
      : "The change may reach a held cell or a lookup behind this one.";
  return [
    isUncertain(cell) && `Uncertain: do not rely on this value. ${doubt}`,
    cell.held &&
      !whatIf.values.changes.has(cell) &&
      `Held at its saved value, because ${cell.held}.`,
    isChanged(cell) && !isUncertain(cell) && `Was ${amountOf(cell, cell.base)}.`,
    cell.replaced && `Changed before this page was built. The workbook has: ${cell.replaced}`,
  ].filter(Boolean);
}

function cellView(cell) {
  const label = cell.formula ? "In place of the formula" : "What if it were";
  const fields = cell.base ? [new Field(cell, label)] : [];
  const [value, explanation] = [make("div"), make("div")];
  const saving = make("p", {}, make("a", { href: `#${WHAT_IF}` }, "Review and save the changes"));
  const users = usersOf(cell);
  const sources = cell.formula ? [...reachable(behind(cell), behind)] : [];
  function refresh() {
    saving.hidden = !whatIf.values.changes.has(cell);
    fill(value, valueSection(cell));
    fill(
      explanation,
      cell.formula && [formulaSection(cell), sourceSections(cell, sources)],
      make(
        "div.feeds",
        {},
        make("h3", {}, "Goes into"),
        users.length ? longList(users, entry) : make("p.note", {}, "No other cell."),
      ),
    );
  }
  const findings = findingsByCell.get(cell)?.map((item) => item.cloneNode(true));
  const isFixedText = !cell.formula && !cell.editable && users.length > 0;
  const content = [
    value,
    identityOf(cell),
    findings && make("ul.findings", {}, findings),
    fields.map((field) => (cell.formula ? folded(cell, field) : field.element)),
    saving,
    isFixedText &&
      make("p.hint", {}, "Only numbers can be changed here. to4 calc --set takes words too."),
    explanation,
    cell.kind === "number" &&
      cell.formula &&
      button("button.small.keep", "Keep this figure in the top bar", () => keepInView(cell)),
  ];
  return { title: shortened(cell.label), content, fields, refresh };
}

/** A formula is seldom replaced, so its field is put away until it is asked for. */
function folded(cell, field) {
  const details = make("details", {}, make("summary", {}, "Try a number here"), field.element);
  details.open = whatIf.values.changes.has(cell);
  return details;
}

function valueSection(cell) {
  const size = cell.kind === "text" ? "words" : "result";
  const isTitle = cell.kind === "text" && shortened(cell.label) === cell.text.trim();
  const shown = make(["p", size, ...statesOf(cell)].join("."), {}, amountOf(cell));
  // A typed cell's field tells its former value; a notice here would push the field down.
  const showsChange = isChanged(cell) && !isUncertain(cell) && !whatIf.values.changes.has(cell);
  const isMeasured = showsChange && !changeOf(cell).startsWith("was");
  const remarks = remarksOn(cell).filter((text) => !text.startsWith("Was "));
  return [
    !isTitle && shown,
    showsChange &&
      make("p.was", {}, isMeasured ? `${changeOf(cell)} from ` : "Was ", amountOf(cell, cell.base)),
    remarks.map((text) => make("p.notice", {}, text)),
  ];
}

function identityOf(cell) {
  const isHidden = cell.sheet.hidden || grid.geometry.isHidden(cell);
  const role = cell.formula ? "" : cell.kind === "text" ? "text" : "typed";
  const notes = [role, isHidden && "hidden in the workbook", cell === result && "the result"];
  return factList([
    ["Cell", [make("code", {}, cell.id), notes.filter(Boolean).map((note) => `, ${note}`)]],
    ["Place", cell.position],
    ["Under", cell.section !== cell.label && shortened(cell.section)],
    ["Unit", cell.unit.name],
    ["Reference", cell.citation],
  ]);
}

function formulaSection(cell) {
  const link = (text) => (operand) =>
    operand.sheet
      ? make("a", { href: linkTo(operand), title: operand.id }, text(operand))
      : text(operand);
  const byLabel = link((operand) => shortened(operand.label));
  const byValue = link((operand) => {
    const figure = amountOf(operand).replace(` (${cell.unit.name})`, "");
    return isUncertain(operand) ? `${figure}?` : figure;
  });
  const isReplaced = whatIf.values.changes.has(cell);
  const isWorded = cell.inputs.length > 0 && !isReplaced;
  const value = whatIf.values.at(cell);
  const isExact = isAmount(cell, value) && !isUncertain(cell);
  return [
    make("h3", {}, isReplaced ? "Formula, which the what-if replaces" : "Formula"),
    make(
      "div.formula",
      {},
      make("p", {}, make("code", {}, cell.formula)),
      isWorded && make("p", {}, "= ", worded(cell.rule, byLabel)),
      isWorded && cell.rule.operator && make("p", {}, "= ", worded(cell.rule, byValue)),
    ),
    isExact && make("p.hint", {}, `Unrounded: ${significant(value, EXCEL_DIGITS)}`),
  ];
}

function sourceSections(cell, sources) {
  const operands = operandsOf(cell);
  const listed = new Set([cell, ...operands]);
  const inRanges = distinct([...cell.ranges.flatMap(cellsIn), ...pastSteps(cell.watches, behind)]);
  const others = inRanges.filter((each) => !listed.has(each));
  const [first, rest] = operands.length ? [operands, others] : [others, []];
  const some = (members, noun, words) =>
    members.length > 0 && collapsedList(`${counted(members.length, noun)} ${words}`, members);
  const causes = sources.filter((each) => whatIf.values.causes.has(each) || each.held);
  const doubted = causes.filter((each) => each.sheet && isUncertain(each));
  return [
    first.length > 0 &&
      make("div.fed-by", {}, make("h3", {}, "Comes from"), longList(first, entry)),
    some(rest, "other cell", "that it looks at"),
    isUncertain(cell) && some(doubted, "cell", "where the doubt begins"),
    some(
      sources.filter((each) => each.held),
      "held cell",
      "behind it",
    ),
    first.some((each) => each.formula) &&
      some(
        sources.filter((each) => each.editable),
        "typed cell",
        "behind it",
      ),
  ];
}

// The panel that explains one line: its value, its rule or source, and what it feeds.

function lineView(line) {
  const fields = line.editable ? [new Field(line, "What if it were")] : [];
  const [result, explanation] = [make("div"), make("div")];
  const saving = make("p", {}, make("a", { href: `#${WHAT_IF}` }, "Review and save the changes"));
  function refresh() {
    saving.hidden = !book.savable || !whatIf.values.changes.has(line);
    fill(result, resultOf(line));
    fill(explanation, line.source ? sourceSection(line) : ruleSections(line), usesSections(line));
  }
  const content = [result, identityOf(line), fields.map((field) => field.element), saving, explanation];
  return { title: line.label, content, fields, refresh };
}

function resultOf(line) {
  const value = whatIf.values.of(line);
  const change = value.minus(line.base);
  const difference = isNumeric(line.unit) && ` (${showDifference(line, change, { cents: true })})`;
  // An input's field tells its former value; a notice here would push the field down in mid-edit.
  const showsFormer = whatIf.values.isChanged(line) && !line.editable;
  return [
    make("p.result", {}, line.amount(value)),
    showsFormer && make("p.was", {}, `${markOf(line)} Was ${line.amount(line.base)}`, difference),
  ];
}

function identityOf(line) {
  const place = button("button.place", `${line.statement.caption}, ${line.position}`, () =>
    reveal(line).focus(),
  );
  const facts = [
    ["Place", place],
    ["Tariff", line.citation],
    ["Id", make("code", {}, line.id)],
  ];
  return factList(facts);
}

function sourceSection(line) {
  const [place, text] = line.source;
  const isEdited = whatIf.values.changes.has(line);
  return [
    make("h3", {}, isEdited ? "Source, before the what-if" : "Source"),
    make(
      "div.source",
      {},
      text && make("p", {}, text),
      place && make("p", {}, make("code", {}, place)),
    ),
  ];
}

const operandsOf = (line) =>
  distinct(whatIf.values.inForce(line.rule).map((each) => each.original));

function ruleSections(line) {
  const operands = operandsOf(line);
  const sources = sourcesOf(line);
  const isDeeper = operands.some((operand) => operand.rule);
  return [
    make("h3", {}, "Formula"),
    formulaOf(line),
    operands.length > 0 &&
      make("div.fed-by", {}, make("h3", {}, "Comes from"), longList(operands, entry)),
    isDeeper &&
      sources.length > 0 &&
      collapsedList(`${counted(sources.length, "input")} behind it`, sources),
  ];
}

function formulaOf(line) {
  const link =
    (text) =>
    ({ original }) =>
      make("a", { href: linkTo(original), title: original.place }, text(original));
  const byLabel = link((operand) => operand.label.replace(/^Less: /, ""));
  const byValue = link((operand) => show(operand, whatIf.values.of(operand), { cents: true }));
  const value = whatIf.values.of(line);
  return [
    make(
      "div.formula",
      {},
      make("p", {}, "= ", worded(line.rule, byLabel)),
      line.inputs.length > 0 && make("p", {}, "= ", worded(line.rule, byValue)),
    ),
    isNumeric(line.unit) && make("p.hint", {}, `Unrounded: ${value}`),
  ];
}

/** The inputs that a line rests on, nearest first. */
function sourcesOf(line) {
  const found = new Set([line]);
  for (const each of found) operandsOf(each).forEach((operand) => found.add(operand));
  return [...found].filter((each) => each.editable);
}

function usesSections(line) {
  const names = (other) => other.inputs.some((input) => input.original === line);
  const users = lines.filter(
    (other) => other.original === other && names(other) && operandsOf(other).includes(line),
  );
  const isNear = (other) => other.statement.printed || other.statement === line.statement;
  const [near, workings] = [users.filter(isNear), users.filter((other) => !isNear(other))];
  return make(
    "div.feeds",
    {},
    make("h3", {}, "Goes into"),
    near.length ? longList(near, entry) : make("p.note", {}, "No other printed line."),
    workings.length > 0 && collapsedList(`${counted(workings.length, "line")} of the workings`, workings),
  );
}

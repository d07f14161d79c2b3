// The what-if panel: the inputs changed so far, the parameters and readings, and saving.

const MOST_FIELDS = 40;
const INTRODUCTION =
  "Change a value, and every figure follows. " +
  "To change any other input, click it in a statement or search for it.";
const CASE_HINT =
  "CASE is the workbook or JSON file that came with this page, " +
  "or the case's folder with any options that the page was built with.";

/** The inputs that are offered without being sought: the summary's, and the parameters. */
function offeredInputs() {
  const onSummary = lines
    .filter((line) => line.statement === book.statements[0])
    .map((line) => line.original);
  const parameters = lines.filter((line) => line.editable === "parameter");
  return distinct([...parameters, ...onSummary.filter((line) => line.editable)]).slice(
    0,
    MOST_FIELDS,
  );
}

function changesView() {
  const offered = offeredInputs();
  const fields = [];
  function group(heading, members) {
    const made = members.map((line) => new Field(line, line.label));
    fields.push(...made);
    return made.length > 0 && [make("h3", {}, heading), made.map((field) => field.element)];
  }
  const saving = book.savable && savingSection(CASE_HINT);
  const content = [
    make("p.note", {}, INTRODUCTION),
    book.estimate && make("p.caveat", {}, STAND_INS_STAY),
    saving?.element,
    group(
      "Changed inputs",
      [...whatIf.values.changes.keys()].filter((line) => !offered.includes(line)),
    ),
    group(
      "Inputs and parameters",
      offered.filter((line) => !line.options),
    ),
    group(
      "Readings",
      offered.filter((line) => line.options),
    ),
  ];
  return { title: "What-if", content, fields, refresh: saving ? saving.refresh : () => {} };
}

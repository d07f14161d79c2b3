// The panels about the whole workbook: the what-if, and the findings with the key to the marks.

const BOOK_HINT = "BOOK is the workbook that this page was built from.";
const about = part("about");

function changesView() {
  const fields = [...whatIf.values.changes.keys()].map(
    (cell) => new Field(cell, `${shortened(cell.label)} (${cell.id})`),
  );
  const saving = savingSection(BOOK_HINT);
  const effects = make("div");
  const typed = result ? [...reachable([result], behind)].filter((cell) => cell.editable) : [];
  const section = (heading, members, ...more) =>
    members.length > 0 && [
      make("h3", {}, `${heading} (${grouped(String(members.length))})`),
      more,
      longList(members, entry),
    ];
  function refresh() {
    const moved = cells.filter((cell) => cell.formula && isChanged(cell) && !isUncertain(cell));
    const advice =
      "Save the changes. to4 calc works the lookups again; only Excel works a held cell.";
    saving.refresh();
    fill(
      effects,
      section("Now errors", moved.filter(isError)),
      section("Uncertain", cells.filter(isUncertain), make("p.hint", {}, advice)),
      section(
        "Moved",
        moved.filter((cell) => !isError(cell)),
      ),
      !whatIf.values.changes.size && section("Typed cells behind the result", typed),
    );
  }
  const content = [
    make("p.note", {}, "Click a typed number on any sheet and change it. Every figure follows."),
    saving.element,
    fields.map((field) => field.element),
    effects,
  ];
  return { title: "What-if", content, fields, refresh };
}

function notesView() {
  const marks = [
    ["typed", "A typed number that a formula reads. It can be changed."],
    ["operand", "What the chosen cell is made of."],
    ["changed", "Changed: ▲ up, ▼ down, or ◆ otherwise."],
    ["uncertain", "Uncertain (?): a held cell or a lookup may have moved it."],
    ["held", "Held at its saved value."],
    ["flagged", "The subject of a finding."],
  ];
  const sample = (name) =>
    make(`span.cell.${name}`, {}, make("span.content.right", {}, make("span", {}, "123")));
  const held = cells.filter((cell) => cell.held);
  const errors = cells.filter((cell) => cell.kind === "error");
  const content = [
    about,
    held.length > 0 && collapsedList(counted(held.length, "held cell"), held),
    errors.length > 0 && collapsedList(`${counted(errors.length, "cell")} with an error`, errors),
    make("h3", {}, "Marks"),
    factList(marks.map(([name, meaning]) => [sample(name), meaning])),
  ];
  return { title: "Findings", content, fields: [], refresh() {} };
}

/** Note which cells the listed findings link to, so that the sheet and the panel can show them. */
function indexFindings() {
  for (const link of about.querySelectorAll(".findings a")) {
    const place = placeNamed(decodeURIComponent(link.hash.slice(1)));
    const cell = place && cellAt(place.sheet, place.row, place.column);
    link.closest("li").removeAttribute("id");
    if (cell) addTo(findingsByCell, cell, link.closest("li"));
  }
}

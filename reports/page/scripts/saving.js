// Saving a what-if as a file of changes, and as a command.

const changesFile = `${book.name}-changes.csv`;

/** Names and values: those that a spreadsheet's page was built with, then the what-if's. */
function changesAsText() {
  const named = ([line, value]) => [line.savedName ?? line.id, plainText(line, value)];
  return [...new Map([...(book.builtWith ?? []), ...[...whatIf.values.changes].map(named)])];
}

function saveChanges() {
  const cell = (text) => (/[",;\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  const rows = [["name", "value"], ...changesAsText()].map(
    (row) => `${row.map(cell).join(",")}\r\n`,
  );
  // The byte order mark tells Excel that the file is UTF-8.
  const href = URL.createObjectURL(new Blob(["\ufeff", ...rows], { type: "text/csv" }));
  make("a", { href, download: changesFile }).click();
}

/** Commands that make the same changes. One that a shell could misread is left out. */
function commands() {
  const start = book.command ?? `to4 calc CASE${book.estimate ? " --estimate" : ""}`;
  const settings = changesAsText().map((change) => change.join("="));
  const isSafe = settings.every((setting) => !/["“”„$%!`\\\p{Cc}]/u.test(setting));
  const option = (setting) => `--set ${/^[\w.=-]+$/.test(setting) ? setting : `"${setting}"`}`;
  return {
    withFile: `${start} --changes ${changesFile}`,
    withoutFile: isSafe ? [start, ...settings.map(option)].join(" ") : "",
  };
}

/** Its size does not change with the what-if, so that no field moves while it is being used. */
function savingSection(hint) {
  const save = button("button.main", "Save changes", saveChanges);
  const explanation = make("div");
  const details = make("details", {}, make("summary", {}, "The same changes in to4"), explanation);
  function refresh() {
    const { withFile, withoutFile } = commands();
    save.disabled = !whatIf.values.changes.size;
    fill(
      explanation,
      make("p", {}, "With the saved file:", make("code.command", {}, withFile)),
      withoutFile && make("p", {}, "Without it:", make("code.command", {}, withoutFile)),
      make("p.hint", {}, hint),
    );
  }
  return { element: make("div.saving", {}, save, details), refresh };
}

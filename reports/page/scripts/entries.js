// A line as it is listed in the panel and among the results of a search.

/** A line in a list: its label, its present value, and where it stands or comes from. */
function entry(line) {
  const { values } = whatIf;
  const isChanged = values.isChanged(line);
  const shown = `${isChanged ? `${markOf(line)} ` : ""}${showAmount(line, values.of(line))}`;
  return make(
    "a",
    { href: linkTo(line) },
    make("span.label", {}, line.label),
    make(isChanged ? "span.shown.changed" : "span.shown", {}, shown),
    make(
      "small",
      {},
      [line.place, line.listed && line.id, sourceOf(line)].filter(Boolean).join(" · "),
    ),
  );
}

function sourceOf(line) {
  if (!line.source) return "";
  const [place, text] = line.source;
  const given = place && text ? `${place} (${text})` : place || text;
  return whatIf.values.changes.has(line) ? `what-if, in place of: ${given}` : given;
}

/** The sign that marks a changed figure for those who do not see its colour. */
function markOf(line) {
  if (line.options) return "◆";
  return whatIf.values.of(line).compare(line.base) > 0 ? "▲" : "▼";
}

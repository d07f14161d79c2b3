// The lines that export.py wrote, linked to one another.

const book = JSON.parse(document.getElementById("page-data").textContent);

// Each line comes after all that it refers to.
const lines = book.lines.map((fields, index) => new Line(fields, index));
const linesById = new Map(lines.map((line) => [line.id, line]));
linkRules();

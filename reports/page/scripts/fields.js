// The field in which an input is changed.

const TYPING_PAUSE = 300;
// A larger book is computed again only when typing pauses.
const MOST_LINES_PER_KEYSTROKE = 8000;
let fieldCount = 0;

class Field {
  #line;
  #timer;
  // The change, if any, before the present edit. A refused edit goes back to it.
  #committed;

  constructor(line, label) {
    const id = `page-field-${++fieldCount}`;
    this.#line = line;
    this.control = line.options
      ? make(
          "select",
          { id },
          line.options.map((option) => make("option", { value: option }, option)),
        )
      : make("input", { id, type: "text", autocomplete: "off", spellcheck: "false" });
    this.control.setAttribute("aria-describedby", `${id}-problem ${id}-hint`);
    this.problem = make("p.problem", { id: `${id}-problem`, role: "alert" });
    this.hint = make("p.hint", { id: `${id}-hint` });
    this.undo = button("button.small", "Undo", () => this.#undo());
    const unit = isNumeric(line.unit) && line.unit.name;
    this.element = make(
      "div.field",
      { "data-input": line.id },
      make("label", { for: id }, label),
      make("div.control", {}, unit === "$" && unit, this.control, unit !== "$" && unit, this.undo),
      this.problem,
      this.hint,
    );
    this.#listen();
    this.restore();
  }

  /** Show the value in force, whatever has been typed. */
  restore() {
    clearTimeout(this.#timer);
    this.#remember();
    const value = whatIf.values.at(this.#line);
    this.control.value = value instanceof Decimal ? fieldText(this.#line, value) : value;
    this.#describe("");
  }

  #listen() {
    this.control.addEventListener("input", () => {
      clearTimeout(this.#timer);
      // Text that is not a number yet is given until the pause to become one.
      if (lines.length <= MOST_LINES_PER_KEYSTROKE && !this.#attemptTyped()) this.#describe("");
      else this.#timer = setTimeout(() => this.#apply(), TYPING_PAUSE);
    });
    this.control.addEventListener("change", () => this.#commit());
    this.control.addEventListener("keydown", (event) => event.key === "Enter" && this.#commit());
  }

  #commit() {
    this.#apply();
    this.#remember();
  }

  #remember() {
    this.#committed = whatIf.values.changes.get(this.#line);
  }

  #apply() {
    clearTimeout(this.#timer);
    const problem = this.#attemptTyped();
    if (problem) this.#attempt(() => this.#revert(this.#committed));
    this.#describe(problem);
  }

  #undo() {
    const problem = this.#attempt(() => this.#revert());
    if (problem) this.#describe(problem);
    else this.restore();
    this.control.focus();
  }

  #revert(value) {
    if (value) whatIf.set(this.#line, value);
    else whatIf.undo(this.#line);
  }

  #attemptTyped() {
    return this.#attempt(() => whatIf.set(this.#line, typedValue(this.#line, this.control.value)));
  }

  /** The reason why a change cannot be made, or "" once it is made. */
  #attempt(change) {
    try {
      change();
      return "";
    } catch (error) {
      if (error instanceof Refusal) return error.message;
      throw error;
    }
  }

  #describe(problem) {
    const line = this.#line;
    const value = whatIf.values.at(line);
    const isEdited = whatIf.values.changes.has(line);
    const amount = (each) => line.amount(each);
    this.problem.textContent = problem && `${problem} The figures still use ${amount(value)}.`;
    this.control.setAttribute("aria-invalid", Boolean(problem));
    this.element.classList.toggle("edited", isEdited);
    this.undo.hidden = !isEdited && !problem;
    const change = isEdited ? `Now ${amount(value)}; was ${amount(line.base)}. ` : "";
    this.hint.textContent = change + (FIELD_HINTS[line.unit.kind] ?? "");
  }
}

const FIELD_HINTS = {
  percent: "In percent: type 10.5 for 10.5%.",
  month: "A month, such as 2018-06.",
  date: "A date, such as 2018-06-30.",
};

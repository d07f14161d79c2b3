// The what-if in force. A change takes effect whole, or is refused and leaves no trace.

const whatIf = {
  values: new Values(),
  listeners: [],

  /** Throws a Refusal if some line could not then be computed. */
  set(line, value) {
    if (isSame(value, this.values.at(line))) return;
    // A number that replaces a spreadsheet's formula is a change, whatever the number.
    if (isSame(value, line.base) && !line.formula) this.undo(line);
    else this.adopt(this.values.under(new Map(this.values.changes).set(line, value)));
  },

  undo(line) {
    const others = [...this.values.changes].filter(([changed]) => changed !== line);
    this.adopt(this.values.under(new Map(others)));
  },

  reset() {
    this.adopt(this.values.under(new Map()));
  },

  adopt(values) {
    const reached = distinct([...this.values.moved.keys(), ...values.moved.keys()]);
    const touched = reached.filter((line) => !isSame(values.at(line), this.values.at(line)));
    this.values = values;
    for (const listener of this.listeners) listener(touched);
  },
};

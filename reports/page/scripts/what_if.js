// The what-if in force. A change takes effect whole, or is refused and leaves no trace.

const whatIf = {
  values: new Values(),
  listeners: [],

  /** Throws a Refusal if some line could not then be computed. */
  set(line, value) {
    if (!value.compare(this.values.of(line))) return;
    const changes = new Map(this.values.changes);
    if (value.compare(line.base)) changes.set(line, value);
    else changes.delete(line);
    this.adopt(this.values.under(changes));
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

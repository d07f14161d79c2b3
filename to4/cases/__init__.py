"""From a path to a complete case: loading, changes, validation, estimates and the next cycle."""

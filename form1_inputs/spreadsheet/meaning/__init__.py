"""A sheet as a person reads it, from which `labels` describes each cell."""

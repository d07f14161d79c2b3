"""The year against the prior one: what each figure was, and what growth would have made it."""

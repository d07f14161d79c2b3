"""A correction to a past cycle, carried through the later ones with interest."""

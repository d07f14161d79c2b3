"""Checks of a case, ranked by dollars, and the data requests that follow from them."""

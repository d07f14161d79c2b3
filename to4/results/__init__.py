"""How any calculation becomes a document, and a result for a Python program."""

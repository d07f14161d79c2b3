"""What changed between two books of lines, and what each change is worth."""

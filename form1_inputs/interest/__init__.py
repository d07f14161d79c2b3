"""The tables of an interest calculation: dated amounts, and a user's own rates."""

"""Lines added up by account and month, then settled as balances or movements, and signed."""

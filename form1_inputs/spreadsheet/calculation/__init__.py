"""Working formulas by Excel's rules, checking them, and passing changes on."""

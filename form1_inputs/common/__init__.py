"""What every reader shares: limits on files, months, operating hours and typed names."""

"""An export's rows, a block at a time, as the lines that count. Start at `reader`."""

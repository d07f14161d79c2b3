"""A workbook beside the Form 1 that it cites: checking its inputs, and filling them in."""

"""Figures over ranges of inputs, and the inputs that matter most."""

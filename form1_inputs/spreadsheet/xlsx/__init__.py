"""The parts of an xlsx file, which `reader` puts together."""

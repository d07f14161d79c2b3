__version__ = "1.1.0"
PRODUCER = f"to4 {__version__}"

"""The mark that every output puts on a figure that a change may have left wrong."""

UNCERTAIN = "uncertain"


def marked(text: str, is_uncertain: bool) -> str:
    return f"{text} ({UNCERTAIN})" if is_uncertain else text

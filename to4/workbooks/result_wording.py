"""How far a label reads as a formula rate's final revenue requirement."""

import re

# The weight of a label for only a part of the requirement.
PART = -4.0
_NAMES_IT = re.compile(
    r"rev(?:enues?|\.)?[\s_-]*(?:req|rqmt|rqt)|\b(?:[abnp]|za|na)?trr(?:\b|_|eu\b)|\b[an]?rr\b"
    r"|cost[- ]of[- ]service|\bt?cos\b|(?:required|allowed) revenue"
    r"|revenues? to be (?:collected|recovered)|annual transmission costs?$",
    re.IGNORECASE,
)
# A label's last word may be on a row of its own.
_MAY_NAME_IT = re.compile(rf"{_NAMES_IT.pattern}|^\s*requirement", re.IGNORECASE)
_WITH = r"(?:with|incl(?:uding|\.)?|after|plus|and|net of|adjusted for|w/)"
_RETAIL = r"\b(?:end.use|retail)\b|trr.?eu\b"
_WHOLESALE = r"\b(?:wholesale|point.to.point)\b|(?:\b|_)caiso\b"
# What a label's words add to the case for its being the final figure.
_WORDING = [
    (re.compile(pattern, re.IGNORECASE), weight)
    for pattern, weight in (
        (r"\bnet\b", 1.0),
        (r"\b(?:final|to be (?:collected|recovered|billed)|for billing|for rates)\b", 1.0),
        (rf"\b{_WITH}\W+(?:\w+\W+){{0,3}}true.?up|trued.?up|true.?up adjusted", 1.0),
        (r"\b(?:total|zonal|base)\b", 0.5),
        (_RETAIL, 1.0),
        (_WHOLESALE, -1.0),
        (r"\b(?:gross|sub.?total|before|excl(?:uding|\.)?|without|w/o|prior to)\b", -2.0),
        (r"\w less (?!(?:\w+ ){0,2}(?:credits?|offsets?)|line|ln)", -2.0),
        (r"\b(?:prior|previous|last) (?:year|period|cycle)|\bbilled in\b", -2.0),
    )
]
# Words for a part of the requirement, a change in it or a trial of it.
_NOT_THE_WHOLE = re.compile(
    r"^\W*(?:less|plus|add|deduct)\b|\b(?:difference|variance|change|increase|decrease|incremental"
    r"|impact|effect|check|(?:over|under)\W.*(?:recovery|collection)|incentive|adder"
    r"|projects?|schedule 1a?|(?:high|low).voltage|[hl]v|monthly|weekly|daily|share|portion"
    r"|additions|credits?|interest|true.?up(?! adjusted)|adjustments?)\b",
    re.IGNORECASE,
)
_INCLUDED = re.compile(
    rf"\b(?:{_WITH}|before|excl\w*|without|(?<=. )less)(?!\w).*|\(.*", re.IGNORECASE
)
_TOTAL = re.compile(r"\b(?:total|net|transmission|allocated)\b", re.IGNORECASE)
_IS_TOTAL = re.compile(r"(?:grand )?total|net\b", re.IGNORECASE)
_EARLIER = re.compile(r"\b(?:prior|previous|last)\b", re.IGNORECASE)
_COMPARED = re.compile(r"\b(?:filed|approved|per|memo|projected|billed|posted)\b", re.IGNORECASE)
_TRIAL = re.compile(r"basis.points?|\d ?bps?\b|hypothetical|pro.forma", re.IGNORECASE)
_CONCLUDES = re.compile(
    r"\b(?:total|net|final|adjusted|collect\w*|recover\w*|bill\w*|for rates)\b", re.IGNORECASE
)


def may_name_requirement(text: str) -> bool:
    return bool(_MAY_NAME_IT.search(text))


def names_requirement(text: str) -> bool:
    return bool(_NAMES_IT.search(text))


def is_bare_total(label: str) -> bool:
    """Whether it is "Total" or little more, so that a heading has to say of what."""
    return bool(_IS_TOTAL.match(label)) and len(label.split()) < 4


def is_for_comparison(label: str) -> bool:
    """Whether it names a figure from elsewhere, as "Revenue Requirement as Filed" does."""
    return bool(_COMPARED.search(label))


def is_wholesale_form(label: str, of: str) -> bool:
    """Whether it names the wholesale requirement, where `of` names the retail one."""
    return bool(
        re.search(_WHOLESALE, label, re.IGNORECASE) and re.search(_RETAIL, of, re.IGNORECASE)
    )


def concludes(label: str) -> bool:
    """Whether it could be the last line under another name, such as "Amount to be Collected"."""
    return bool(_CONCLUDES.search(label)) and weight_of(label) >= 0


def weight_of(label: str, heading: str = "") -> float:
    """Above zero for words such as "net" and "with true-up"; below for "gross" or a part."""
    weight = sum(each for pattern, each in _WORDING if pattern.search(label))
    subject = f"{_INCLUDED.sub('', label)} {_INCLUDED.sub('', heading)}"
    weight += PART * bool(_NOT_THE_WHOLE.search(subject) or _TRIAL.search(f"{label} {heading}"))
    return weight + 0.25 * bool(_TOTAL.search(heading)) - bool(_EARLIER.search(heading))

"""What case.toml gives a filing to show, on which no figure rests: its cover and footnotes."""

from form1_inputs.case.amendments import TRUTH, read_record
from form1_inputs.case.model import Case, Cover, Footnote
from form1_inputs.tables import DATE, TEXT
from form1_inputs.tables.toml_file import Key, TomlFile

# The items whose definitions have the filing give the page of a footnote to the Form 1.
FOOTNOTED_ITEMS = {
    "transmission_adit": "I.B.56",
    "general_common_adit": "I.B.68",
    "intangible_adit": "I.B.70",
    "intangible_reserve": "I.B.72",
    "itc_amortization": "I.B.59",
    "excess_deferred_tax_amortization": "I.B.58",
    "songs_property_taxes": "I.B.77",
    "abandoned_plant_adit": "I.B.51",
    "incentive_adit": "I.B.30",
    "incentive_abandoned_adit": "I.B.28",
}
_COVER_KEYS = {name: DATE if name in ("posted", "filed") else TEXT for name in Cover.model_fields}
_COVER_EXAMPLES = {
    "docket": '"ER00-0000-000"',
    "exhibit": '"SDG-1"',
    "posted": "{year}-06-15",
    "filed": "{year}-10-15",
    "officer": '"Who signs the attestation"',
    "officer_title": '"Controller"',
}
_FOOTNOTE_EXAMPLE = """
# A numbered footnote, on a statement ("AF"), a line ("AF line 3") or a figure's id.
# [[footnotes]]
# on = "rate_base"
# text = "What the reader should know."
# carry = false  # true keeps it in later cycles
"""


def read_cover(file: TomlFile) -> Cover:
    given = read_record(file, ("cover",), _COVER_KEYS, {}) or {}
    cover = Cover.model_validate({name: given[name] for name in given if name != "source"})
    if cover.posted and cover.filed and cover.filed < cover.posted:
        message = f"It is filed on {cover.filed}, before its draft was posted on {cover.posted}."
        file.report(("cover", "filed"), message, "Correct one of the dates.")
    return cover


def read_footnotes(file: TomlFile) -> tuple[Footnote, ...]:
    """Each footnote. One that is at fault is reported, and left out."""
    return tuple(filter(None, (_footnote(file, key) for key in file.members("footnotes"))))


def _footnote(file: TomlFile, key: Key) -> Footnote | None:
    faults = len(file.problems)
    if not isinstance(file.get(*key), dict):
        cure = "Write [[footnotes]], with on and text on the lines below."
        file.report(key, "A footnote must be a table.", cure)
        return None
    file.table(*key, known=("on", "text", "carry"))
    on = tuple(filter(None, (file.value(TEXT, *each) for each in file.members(*key, "on"))))
    text, carry = file.value(TEXT, *key, "text"), file.value(TRUTH, *key, "carry")
    if len(file.problems) == faults and not on:
        cure = 'Add on = "AF", "AF line 3" or an id such as "rate_base".'
        file.report(key, "This footnote is on no line.", cure)
    if len(file.problems) == faults and not text:
        file.report(key, "This footnote has no text.", 'Add text = "...", or remove it.')
    if len(file.problems) > faults:
        return None
    return Footnote(on=on, text=text, carry=carry == "true", source=file.source(*key))


def commented_examples(case: Case) -> str:
    """Comments for the end of a new case.toml, which show what else it may hold."""
    year = case.base_year + 1
    keys = [
        f"# {name} = {example.format(year=year)}"
        for name, example in _COVER_EXAMPLES.items()
        if not getattr(case.cover, name)
    ]
    # A table may be headed only once.
    cover = ["# [cover]"] if case.cover == Cover() else ["# Move these up, under [cover]."]
    lines = [
        "",
        "# To use a line below, remove its #.",
        "# The cover of `to4 build --edition filed`. What is left out prints as a blank.",
        *cover,
        *keys,
        "",
        f"# The page of the {case.base_year} Form 1 whose footnote shows each of these items.",
        "# [form1_footnotes]",
        *(f'# {item} = "450.1"  # {citation}' for item, citation in FOOTNOTED_ITEMS.items()),
    ]
    return "\n".join(lines) + "\n" + _FOOTNOTE_EXAMPLE

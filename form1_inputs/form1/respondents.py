"""Which respondent a user means, by name, by FERC's id or by a filing's file name."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

from form1_inputs.common.names import fold, nearest, quoted
from form1_inputs.form1.filing import Candidate
from form1_inputs.form1.filing_index import FilingIndex
from statements import InputError, Source, problem, refuse
from statements.options import option

# Words that a name may have in one file and lack in another.
_FILLERS = frozenset(
    {"the", "and", "company", "co", "corporation", "corp", "incorporated", "inc", "llc"}
)


def find_respondent(index: FilingIndex, wanted: str) -> tuple[list[Candidate], list[Candidate]]:
    """All of one respondent's filings, and those among them that `wanted` names as files."""
    filed = [each for each in index.candidates if each.read]
    if not filed:
        raise _refusal("The archive holds no annual report.", "Give FERC's archive for the year.")
    if not wanted.strip():
        return _only_respondent(filed, filed, "have filings here"), []
    by_file = _first_match(filed, [lambda each: _is_file(wanted, each.file)])
    matches = by_file or _named(filed, wanted) or _named(_legally_named(filed), wanted)
    _require_report(index, wanted, matches)
    if not matches:
        matches = by_file = [each for each in filed if fold(wanted) in fold(each.file)]
    if not matches:
        refuse(each for each in index.skipped if fold(wanted) in fold(each.source.file))
        close = nearest(wanted, [each.respondent for each in filed])
        cure = f"Did you mean {close}?" if close else _choose_among(filed)
        raise _refusal(f"No respondent matches {quoted(wanted)}.", cure)
    return _only_respondent(matches, filed, f"match {quoted(wanted)}"), by_file


def name_key(name: str) -> str:
    return "".join(_words(name))


def _named(candidates: Sequence[Candidate], wanted: str) -> list[Candidate]:
    key = name_key(wanted)
    partly = [
        lambda each: key in name_key(each.respondent),
        lambda each: key == "".join(word[0] for word in _words(each.respondent)),
    ]
    return _exactly_named(candidates, wanted) or _first_match(candidates, partly if key else [])


def _exactly_named(candidates: Sequence[Candidate], wanted: str) -> list[Candidate]:
    tests = [
        lambda each: fold(wanted).lstrip("0") == fold(each.identifier),
        lambda each: fold(wanted) == fold(each.respondent),
        lambda each: name_key(wanted) == name_key(each.respondent),
    ]
    return _first_match(candidates, tests)


def _first_match(
    candidates: Sequence[Candidate], tests: Sequence[Callable[[Candidate], bool]]
) -> list[Candidate]:
    return next(filter(None, (list(filter(test, candidates)) for test in tests)), [])


def _is_file(wanted: str, file: str) -> bool:
    return fold(re.split(r"[/\\]", wanted)[-1]) == fold(file)


def _legally_named(candidates: Sequence[Candidate]) -> list[Candidate]:
    renamed = []
    for each in candidates:
        # Another respondent's damaged filing is no reason to stop.
        with suppress(InputError):
            if each.legal_name:
                renamed.append(replace(each, respondent=each.legal_name()))
    return renamed


def _require_report(index: FilingIndex, wanted: str, matches: list[Candidate]) -> None:
    """Refuse a listed respondent that filed nothing, lest a longer name be taken for it."""
    without_report = [each for each in index.candidates if not each.read]
    if not _exactly_named(matches, wanted):
        for each in (
            _exactly_named(without_report, wanted) if matches else _named(without_report, wanted)
        ):
            message = f"{each.respondent} ({each.identifier}) has no annual report in {each.file}."
            raise _refusal(message, "Give the archive of a year in which it filed.")


def _only_respondent(matches: list[Candidate], filed: list[Candidate], how: str) -> list[Candidate]:
    groups = _grouped(matches)
    if len(groups) > 1:
        raise _refusal(f"{len(groups)} respondents {how}.", _choose_among(matches))
    return [each for each in filed if any(_is_same(each, match) for match in groups[0])]


def _is_same(one: Candidate, other: Candidate) -> bool:
    """Whether two filings have one respondent. Only names link DBF's numbers to XBRL's ids."""
    if one.read is other.read:
        return True
    ids = one.identifier, other.identifier
    if all(ids) and ids[0].isdigit() == ids[1].isdigit():
        return ids[0].upper() == ids[1].upper()
    return name_key(one.respondent) == name_key(other.respondent)


def _grouped(candidates: list[Candidate]) -> list[list[Candidate]]:
    groups: list[list[Candidate]] = []
    for each in sorted(candidates, key=lambda each: fold(each.respondent)):
        group = next((group for group in groups if _is_same(group[0], each)), None)
        if group is None:
            groups.append([each])
        else:
            group.append(each)
    return groups


def _choose_among(candidates: list[Candidate]) -> str:
    return f"Choose one with {option('respondent')}, by its name or id:" + "".join(
        f"\n    {first.identifier:>7}  {first.respondent}"
        + (f" ({len(others) + 1} filings)" if others else "")
        for first, *others in _grouped(candidates)
    )


def _words(name: str) -> list[str]:
    words = re.findall(r"[^\W_]+", name.casefold().replace(".", ""))
    return [word for word in words if word not in _FILLERS]


def _refusal(message: str, cure: str) -> InputError:
    return InputError(problem("respondent", Source(), message, cure))

"""`to4 tac split`, `peaks`, `compare` and `example`."""

import argparse
import re
from collections.abc import Sequence
from decimal import Decimal, localcontext
from pathlib import Path

from form1_inputs.common.names import quoted
from form1_inputs.tables import DOLLARS, INTEGER, YEAR
from form1_inputs.tables.illustrative import write_examples
from form1_inputs.tac.hourly import is_hourly, read_hourly
from form1_inputs.tac.metered import read_metered
from form1_inputs.tac.yearly import YearRow, Years, read_load_factors, read_requirements
from statements import Finding, Source
from statements.arithmetic import CONTEXT
from statements.atomic import write_files
from statements.units import round_half_up
from to4.cli.output import emit
from to4.cli.tac.arguments import misuse, protect, read_all, share_of, value_of
from to4.tac.monthly import MonthlyLoad, monthly_load

_METERED = "metered.csv"
_MOST_SPLITS = 101
_MOST_FREQUENCIES = 4


def split(options: argparse.Namespace) -> None:
    from to4.tac.load_factor import split_document

    document = split_document(read_load_factors(options.years))
    protect(options, document.name, [options.years])
    emit(document, options)


def peaks(options: argparse.Namespace) -> None:
    from to4.tac.peaks import METERED_COLUMNS, metered_table, peaks_document

    files = _expanded(options.files)
    load = _monthly(files)
    document = peaks_document(load)
    protect(options, document.name, files)
    path = options.out / _METERED if options.out else None
    if path and path.is_file() and not _begins(path, ",".join(METERED_COLUMNS)):
        message = "It would be written over, and it is not from an earlier run."
        raise misuse(str(path), message, "Choose another folder with --out.")
    emit(document, options)
    if path:
        write_files({path: metered_table(load)})
    if path and not options.json:
        print(f"Wrote {path}, which `to4 tac settle` and `to4 tac compare` read")


def compare(options: argparse.Namespace) -> None:
    from to4.tac.compare import compare_document

    splits, frequencies = _splits(options.volumetric_share), _frequencies(options.peaks)
    files = _expanded(options.files)
    is_table = len(files) == 1 and not is_hourly(files[0])
    metered = read_metered(files[0]) if is_table else _monthly(files).metered()
    years = _requirements(options.trr)
    document = compare_document(metered, years, splits, frequencies, options.year)
    protect(options, document.name, [*files, *(Path(t) for t in options.trr if not _is_pair(t))])
    emit(document, options)


def example(options: argparse.Namespace) -> None:
    from to4.tac.examples import example_files

    files = write_examples(options.folder, example_files())
    print(*(f"Wrote {path}" for path in files), sep="\n")
    print(f"\nTry: to4 tac rates {options.folder / 'owners-2008.csv'}")


def _expanded(paths: Sequence[Path]) -> list[Path]:
    """Windows leaves a pattern such as *.xlsx to the program."""
    files = []
    for path in paths:
        is_pattern = "*" in path.name and "**" not in path.name
        files += (sorted(path.parent.glob(path.name)) if is_pattern else []) or [path]
    return files


def _monthly(paths: Sequence[Path]) -> MonthlyLoad:
    files = read_all(*((read_hourly, path) for path in paths))
    return monthly_load([sheet for sheets in files for sheet in sheets])


def _begins(path: Path, text: str) -> bool:
    try:
        with path.open(encoding="utf-8-sig", errors="replace") as stream:
            return stream.readline().strip() == text and "sum of rows" in stream.readline()
    except OSError:
        return False


def _splits(text: str) -> list[Decimal]:
    option = "--volumetric-share"
    match text.split(":"):
        case [_]:
            shares = [share_of(each) for each in text.split(",")]
        case [first, last, steps]:
            low, high, count = share_of(first), share_of(last), value_of(option, steps, INTEGER)
            if not 2 <= count <= _MOST_SPLITS:
                raise misuse(option, f"The count is {count}.", f"Give 2 to {_MOST_SPLITS}.")
            with localcontext(CONTEXT):
                shares = [low + (high - low) * step / (count - 1) for step in range(count)]
        case _:
            raise misuse(option, f"{quoted(text)} is not a range.", "Write it as 40%:60%:11.")
    return sorted({round_half_up(share, 8) for share in shares})


def _frequencies(text: str) -> list[int]:
    words = text.lower().replace("cp", "").split(",")
    counts = sorted({value_of("--peaks", word, INTEGER) for word in words})
    if counts[0] < 1 or counts[-1] > 12 or len(counts) > _MOST_FREQUENCIES:
        cure = f"Give up to {_MOST_FREQUENCIES} numbers from 1 to 12, as 1,4,12."
        raise misuse("--peaks", f"{quoted(text)} is out of range.", cure)
    return counts


def _is_pair(text: str) -> bool:
    return bool(re.match(r"\s*[0-9]+\s*=", text))


def _requirements(texts: Sequence[str]) -> Years:
    rows: dict[int, YearRow] = {}
    remarks: list[Finding] = []
    for text in texts:
        years = _one_year(text) if _is_pair(text) else read_requirements(Path(text))
        remarks += years.remarks
        for row in years.rows:
            if rows.setdefault(row.year, row) is not row:
                raise misuse("--trr", f"{row.year} is given twice.", "Keep one of them.")
    return Years(tuple(rows[year] for year in sorted(rows)), tuple(remarks))


def _one_year(text: str) -> Years:
    year, _, amount = text.partition("=")
    figures = {"hv_trr": value_of("--trr", amount, DOLLARS)}
    return Years((YearRow(value_of("--trr", year, YEAR), figures, Source("--trr")),))

"""Measures each job beside its peer, and prints the table that docs/performance.md records."""

import argparse
import json
import os
import platform
import shutil
import sys
import tempfile
import zipfile
from collections.abc import Iterator, Sequence
from decimal import Decimal
from pathlib import Path

from benchmarks.cases import large_case, with_every_input_changed
from benchmarks.journal import check_import, make_journal
from benchmarks.measuring import Command, Cost, output_of, side_by_side, to4
from benchmarks.workbooks import large_workbook
from tests.libreoffice import libreoffice_command
from tests.support import ROOT, SHARED

Row = tuple[str, Cost, Cost, float, int | None]
_SWEEP = ("return_on_equity=0.08:0.12:400", "transmission_om=80000000:95000000:250")
_WORKBOOK_SWEEP = ("Allowed_ROE=0.08:0.12:400", "Stmt AH!E11=80000:95000:250")
_JOURNAL_LINES = 5_000_000


def against_libreoffice(folder: Path, rounds: int) -> Iterator[Row]:
    case = folder / "example"
    output_of(to4("init", case, "--example"))
    output_of(to4("build", case, "--format", "xlsx"))
    peer = _recalculation(folder, case / "out" / "filing.xlsx")
    prior = with_every_input_changed(folder / "prior", cycle=5)
    jobs = {
        "`calc`": (to4("calc", case), 0.35, 100),
        "`build`, all formats": (to4("build", case, "--out", folder / "built"), 1.5, 400),
        "`review --prior`": (to4("review", case, "--prior", prior), 1, None),
        "`diff`, every input changed": (
            to4("diff", case, with_every_input_changed(folder / "changed")),
            1,
            None,
        ),
        "`sweep --json`, 100,000 scenarios": (
            to4("sweep", case, "--json", "--vary", *_SWEEP),
            1,
            None,
        ),
    }
    commands = {name: command for name, (command, *_) in jobs.items()}
    costs = side_by_side({"L": peer, **commands}, rounds)
    _check_sweep(case, _SWEEP, "btrr_eu", Decimal(1))
    for name, (_, most, megabytes) in jobs.items():
        yield f"{name}, against LibreOffice", costs[name], costs["L"], most, megabytes


def _check_sweep(case: Path, ranges: Sequence[str], figure: str, dollar: Decimal) -> None:
    columns = json.loads(output_of(to4("sweep", case, "--json", "--vary", *ranges)))["scenarios"]
    for index in (0, 31_415, 99_999):
        settings = [f"--set={name}={values[index]}" for name, values in columns.items()][:2]
        exact = json.loads(output_of(to4("calc", case, "--json", *settings)))["figures"][figure]
        if abs(Decimal(exact) - Decimal(columns[figure][index])) > dollar:
            sys.exit(f"Scenario {index + 1} of the sweep is more than a dollar from calc.")


def _recalculation(folder: Path, workbook: Path) -> Command:
    soffice = shutil.which("soffice") or sys.exit("The benchmarks need LibreOffice.")
    export = ("--convert-to", "xlsx", "--outdir", folder / "exported", workbook)
    return libreoffice_command(soffice, folder, *export)


def example_workbook(folder: Path, rounds: int) -> Iterator[Row]:
    book = ROOT / "to4" / "workbooks" / "example" / "statements.xlsx"
    jobs = {
        "`sweep --json` of statements.xlsx, 100,000 scenarios": (
            to4("sweep", book, "--json", "--vary", *_WORKBOOK_SWEEP),
            1,
        ),
        "`review` of statements.xlsx": (to4("review", book), 0.6),
    }
    commands = {name: command for name, (command, _) in jobs.items()}
    costs = side_by_side({"L": _recalculation(folder, book), **commands}, rounds)
    _check_sweep(book, _WORKBOOK_SWEEP, "BK-1!E152", Decimal("0.001"))
    for name, (_, most) in jobs.items():
        yield f"{name}, against LibreOffice", costs[name], costs["L"], most, None


def real_workbook(folder: Path, rounds: int) -> Iterator[Row]:
    book = SHARED / "workbooks" / "real" / "ofgem-price-cap.xlsx"
    if not book.exists():
        print(f"The real workbook was not measured: it needs {book}.", file=sys.stderr)
        return
    commands = {"L": _recalculation(folder, book), "calc": to4("calc", book)}
    costs = side_by_side(commands, rounds // 2 + 1)
    yield f"`calc` of {book.name}, against LibreOffice", costs["calc"], costs["L"], 0.75, 600


def workbook_scaling(folder: Path, rounds: int) -> Iterator[Row]:
    books = {sheets: folder / f"{sheets}-sheets.xlsx" for sheets in (5, 50)}
    for sheets, book in books.items():
        expected = large_workbook(book, sheets)
        found = json.loads(output_of(to4("calc", book, "--json")))
        if found["held"] or abs(float(found["figures"][found["result"]]) - expected) > 1:
            sys.exit(f"{book.name} is not wholly live, or its result is not the known sum.")
    costs = side_by_side({book.name: to4("calc", book) for book in books.values()}, rounds // 2 + 1)
    small, large = costs.values()
    name = "`calc` of a workbook of 200,000 cells, against a tenth of that"
    yield name, large, small, 12, round(12 * small.megabytes)


def form1(folder: Path, rounds: int) -> Iterator[Row]:
    archive = SHARED / "form1" / "xbrl" / "form1-2022.zip"
    if not archive.exists():
        print(f"The Form 1 import was not measured: it needs {archive}.", file=sys.stderr)
        return
    with zipfile.ZipFile(archive) as opened:
        (name,) = (name for name in opened.namelist() if name.startswith("PacifiCorp"))
        filing = opened.extract(name, folder)
    parse = [sys.executable, "-c", "import sys, lxml.etree as x; x.parse(sys.argv[1])", filing]
    commands = {"parse": parse, "init": to4("init", folder / "imported", "--form1", filing)}
    costs = side_by_side(commands, rounds, lambda: shutil.rmtree(folder / "imported", True))
    yield "`init --form1`, 21 MB, against parsing with lxml", costs["init"], costs["parse"], 3, 250


def scaling(folder: Path, rounds: int) -> Iterator[Row]:
    cases = {
        "small": large_case(folder / "small", 500, 5),
        "large": large_case(folder / "large", 5000, 50),
    }
    for job in ("calc", "build"):
        costs = side_by_side(
            {size: to4(job, case) for size, case in cases.items()}, rounds // 2 + 1
        )
        name = f"`{job}`, 5,000 forecast rows and 50 projects, against a tenth of that"
        yield name, costs["large"], costs["small"], 12, round(12 * costs["small"].megabytes)


def journal(folder: Path, rounds: int) -> Iterator[Row]:
    file, case = folder / "journal.csv", folder / "books"
    output_of(to4("init", case, "--example"))
    commands = {
        "read": [sys.executable, "-c", "import sys, pandas; pandas.read_csv(sys.argv[1])", file],
        "import": to4("import", "journal", file, "--case", case, "--json"),
    }
    for lines, is_distinct in (
        (_JOURNAL_LINES // 5, True),
        (_JOURNAL_LINES, True),
        (_JOURNAL_LINES, False),
    ):
        expected = make_journal(file, lines, distinct_text=is_distinct)
        costs = side_by_side(commands, rounds // 2 + 1)
        check_import(output_of(commands["import"]), expected)
        texts = "all different" if is_distinct else "repeated"
        name = f"`import journal`, {lines:,} lines, descriptions {texts}, against `pandas.read_csv`"
        yield name, costs["import"], costs["read"], 2, 500


def main() -> None:
    workbooks = (example_workbook, real_workbook, workbook_scaling)
    jobs = (against_libreoffice, *workbooks, form1, scaling, journal)
    groups = {each.__name__: each for each in jobs}
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=groups, help="measure these groups of jobs")
    parser.add_argument("--rounds", type=int, default=5, help="runs of each job (default: 5)")
    options = parser.parse_args()
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| Job | to4 | Peer | Time ratio | Target | Met |\n|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for group in options.only or groups:
            for row in groups[group](Path(folder), options.rounds):
                print(_worded(*row), flush=True)


def _worded(job: str, ours: Cost, peer: Cost, most: float, megabytes: int | None) -> str:
    ratio = ours.seconds / peer.seconds
    is_met = ratio <= most and (megabytes is None or ours.megabytes < megabytes)
    target = f"{most:g}" + (f", under {megabytes:,} MB" if megabytes else "")
    costs = (f"{each.seconds:.2f} s, {each.megabytes:,.0f} MB" for each in (ours, peer))
    return f"| {' | '.join([job, *costs, f'{ratio:.2f}', target, 'yes' if is_met else 'NO'])} |"


if __name__ == "__main__":
    main()

"""Reading the options and the files that the subcommands share."""

import argparse
from collections.abc import Callable, Iterable
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

from form1_inputs.common.names import quoted
from form1_inputs.tables import DATE, NUMBER, RATE, FieldKind
from statements import CurableError, Finding, InputError, Source, problem, refuse
from to4.cli.output import wanted_formats
from to4.tac.schedule import Hybrid, Rules


def misuse(option: str, message: str, cure: str) -> InputError:
    return InputError(problem("usage", Source(option), message, cure))


def value_of(option: str, text: str, kind: FieldKind) -> Any:
    if not text.strip():
        raise misuse(option, "A value is blank.", "Fill it in.")
    try:
        return kind.read(text.strip())
    except CurableError as error:
        raise misuse(option, error.reason, error.cure) from None


def day_of(option: str, text: str | None) -> date | None:
    return None if text is None else value_of(option, text, DATE)


def share_of(text: str) -> Decimal:
    share: Decimal = value_of("--volumetric-share", text, RATE)
    if not 0 <= share <= 1:
        message = f"{quoted(text)} is not between 0 and 100%."
        raise misuse("--volumetric-share", message, "Write it as 48% or 0.48.")
    return share


def rules_from(options: argparse.Namespace, *, hybrid: bool) -> Rules:
    share = None if options.volumetric_share is None else share_of(options.volumetric_share)
    peak = options.annual_peak
    peak = None if peak is None else value_of("--annual-peak", peak, NUMBER)
    if peak is not None and peak <= 0:
        raise misuse("--annual-peak", "It is not above zero.", "Give the system's peak in MW.")
    if not hybrid and (share is not None or peak is not None):
        option = "--annual-peak" if share is None else "--volumetric-share"
        raise misuse(option, "It applies only to the hybrid proposal.", "Add --hybrid.")
    return Rules.read(options.shares, options.caps, Hybrid(share, peak) if hybrid else None)


def read_all(*readers: tuple[Callable[[Path], Any], Path]) -> list[Any]:
    """Read every file, so that the problems of all are reported together."""
    tables, origins = [], []
    problems: list[Finding] = []
    for read, path in readers:
        try:
            tables.append(read(path))
        except InputError as error:
            problems += error.problems
            origins.append(str(path))
    refuse(problems, " and ".join(origins))
    return tables


def protect(options: argparse.Namespace, name: str, inputs: Iterable[Path | None]) -> None:
    """Refuse to write a document called `name` over one of its own inputs."""
    outputs = [options.out / f"{name}.{suffix}" for suffix in wanted_formats(options)]
    for path in inputs:
        if path and any(output.exists() and output.samefile(path) for output in outputs):
            message = "An output would be written over this input."
            raise misuse(str(path), message, "Choose another folder with --out.")

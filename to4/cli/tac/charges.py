"""`to4 tac rates`, `settle`, `refund` and `wheeling`."""

import argparse
from dataclasses import replace
from pathlib import Path

from form1_inputs.tac.metered import read_metered, read_wheeling
from form1_inputs.tac.owners import PEAK, read_owners
from reports.document import Document
from statements import Finding, Source
from to4.cli.output import emit
from to4.cli.tac.arguments import day_of, misuse, protect, read_all, rules_from
from to4.tac.schedule import Schedule

_LONGEST_WAIT = 366


def rates(options: argparse.Namespace) -> None:
    rules, on = rules_from(options, hybrid=options.hybrid), day_of("--on", options.on)
    if options.filing is None:
        if options.owner or options.set or options.estimate or options.changes:
            message = "--as, --set, --changes and --estimate apply to a filing, and none is named."
            raise misuse("--filing", message, "Add --filing CASE.")
        from to4.tac.rates import rates_document

        _emit(rates_document(Schedule(read_owners(options.owners), rules), on), options)
        return
    if not options.owner:
        raise misuse("--filing", "It is not said whose filing this is.", "Add --as OWNER.")
    from to4.api import calc
    from to4.cli.cases import case_options
    from to4.tac.filing_effect import filing_document

    owners, filing = read_all(
        (read_owners, options.owners),
        (lambda path: calc(path, **case_options(options)), options.filing),
    )
    _emit(filing_document(Schedule(owners, rules), filing, options.owner, on), options)


def settle(options: argparse.Namespace) -> None:
    from to4.tac.invoices import settlement_document

    rules, first = rules_from(options, hybrid=options.hybrid), day_of("--from", options.first)
    owners, metered = read_all((read_owners, options.owners), (read_metered, options.metered))
    _emit(settlement_document(Schedule(owners, rules), metered, first), options)


def refund(options: argparse.Namespace) -> None:
    from to4.cli.interest import rates_from
    from to4.tac.refund import InterestTerms, refund_document

    rules, first = rules_from(options, hybrid=options.hybrid), day_of("--from", options.first)
    if not 0 <= options.paid_after <= _LONGEST_WAIT:
        raise misuse("--paid-after", "It is out of range.", f"Give 0 to {_LONGEST_WAIT} days.")
    terms = None
    if options.through is not None:
        terms = InterestTerms(options.through, options.paid_after, rates_from(options))
    billed, revised, metered = read_all(
        (read_owners, options.billed),
        (read_owners, options.revised),
        (read_metered, options.metered),
    )
    if billed.file == revised.file:
        billed = billed.called(f"{billed.file} as billed")
        revised = revised.called(f"{revised.file} as revised")
    schedules = Schedule(billed, rules), Schedule(revised, rules)
    _emit(refund_document(*schedules, metered, terms, first), options)


def wheeling(options: argparse.Namespace) -> None:
    from to4.tac.wheeling import wheeling_document

    is_asked = options.hybrid or options.volumetric_share or options.annual_peak
    if options.tariff and is_asked:
        raise misuse("--tariff", "It rules out the hybrid proposal.", "Choose one of them.")
    customers = [(read_wheeling, options.customers)] if options.customers else []
    owners, *metered = read_all((read_owners, options.owners), *customers)
    has_peaks = any(row.figures.get(PEAK) for row in owners.rows)
    if not (has_peaks or is_asked or options.tariff):
        message = f"It has no {PEAK}, so these are the tariff's rates and not the proposal's three."
        remark = Finding("wheeling", "note", message, Source(owners.file))
        owners = replace(owners, remarks=(*owners.remarks, remark))
    rules = rules_from(options, hybrid=bool(is_asked or has_peaks) and not options.tariff)
    first = day_of("--from", options.first)
    _emit(wheeling_document(Schedule(owners, rules), next(iter(metered), None), first), options)


def _emit(document: Document, options: argparse.Namespace) -> None:
    paths = (value for value in vars(options).values() if isinstance(value, Path))
    protect(options, document.name, (path for path in paths if path.is_file()))
    emit(document, options)

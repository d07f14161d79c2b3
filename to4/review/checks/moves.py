"""Material moves from the prior cycle that growth does not explain, one finding to a subject.

SDG&E bears the burden of showing that each update is just and reasonable (Introduction).
"""

from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal

from statements import EvaluationError, Finding, Severity, Values
from statements.units import dollars, round_half_up
from to4.review.draft import Draft
from to4.review.figures import Issue, in_percent
from to4.review.pricing import change_in_result
from to4.review.year.accounts import GROSS_EXPENSES, is_booked_in
from to4.review.year.growth import Growth
from to4.review.year.items import ItemMoves
from to4.review.year.move import Concern, Move
from to4.review.year.schedules import ForecastMoves, revenue_moves

_MOST_TOLD = 3
_CHIEF_PART = Decimal("0.4")
# So many figures that equal last year's have one cause.
_WHOLE_TABLE = 4


def unexplained_moves(draft: Draft) -> Iterator[Issue]:
    """Clear moves are warnings. So is the most doubtful of the rest, and the others are notes."""
    prior, values = draft.prior, draft.values
    if prior is None or values is None:
        return
    growth = Growth(draft, prior)
    draft.moves = [
        *ItemMoves(draft, prior, growth).moves(),
        *ForecastMoves(draft, prior).moves(),
        *revenue_moves(draft, prior, growth),
    ]
    # An error of a thousandfold would make every other move look large.
    with suppress(EvaluationError):
        values = values.changed({id: v for id, v in draft.put_right.items() if id in values})
    for move in draft.moves:
        move.effect = _effect(values, _corrections(values, [move]))
        move.change_effect = _effect(values, _corrections(values, [move], to_prior=True))
    draft.moves.sort(key=lambda move: (-move.worth, -abs(move.change_effect or Decimal(0))))
    yield from _MoveFindings(draft, values).issues()


class _MoveFindings:
    def __init__(self, draft: Draft, values: Values) -> None:
        self._values, self._moves, self._material = values, draft.moves, draft.material
        self._concern = {move: move.concern(draft.material) for move in draft.moves}

    def issues(self) -> Iterator[Issue]:
        warned, noted = [], []
        for moves in self._by_subject().values():
            main = [move for move in moves if self._concern[move] >= Concern.DOUBTFUL]
            if main and self._offset(main, moves):
                yield self._issue(moves, "note", " These largely offset one another.")
                continue
            warned += [main] if main else []
            rest = [move for move in moves if move not in main]
            noted += [rest] if rest and self._worth(rest) >= self._material else []
        doubtful = [
            moves for moves in warned if max(map(self._concern.__getitem__, moves)) < Concern.CLEAR
        ]
        doubtful.sort(key=lambda moves: -max(move.departure * move.worth for move in moves))
        for moves in warned:
            yield self._issue(moves, "note" if moves in doubtful[1:] else "warning")
        yield from (self._issue(moves, "note") for moves in noted)

    def _by_subject(self) -> dict[str, list[Move]]:
        moves = [move for move in self._moves if self._concern[move]]
        # An item's move holds those of its accounts. Whichever is the plainer stands for both.
        for total in [move for move in moves if not move.part_of]:
            accounts = [move for move in moves if move.part_of == total.name]
            is_plainer = all(self._concern[each] <= self._concern[total] for each in accounts)
            moves = [move for move in moves if move not in (accounts if is_plainer else [total])]
        is_copied = sum(move.is_stale for move in moves) >= _WHOLE_TABLE
        subjects: dict[str, list[Move]] = {}
        for move in moves:
            subject = "" if is_copied and move.is_stale else move.subject
            subjects.setdefault(subject, []).append(move)
        return subjects

    def _offset(self, main: list[Move], moves: list[Move]) -> bool:
        """As a cost does that rose with its own exclusion, or debt with its interest."""
        largest = max(move.worth for move in main)
        names = {move.part_of or move.name for move in moves}
        # Two exclusions can offset each other only by chance.
        is_chance = (
            moves[0].subject in GROSS_EXPENSES and GROSS_EXPENSES[moves[0].subject] not in names
        )
        if is_chance or any(move.is_stale for move in main):
            return False
        return min(self._worth(main), self._worth(moves)) * 4 < largest

    def _worth(self, moves: list[Move]) -> Decimal:
        return abs(_effect(self._values, _corrections(self._values, moves)) or Decimal(0))

    def _issue(self, moves: list[Move], severity: Severity, remark: str = "") -> Issue:
        first = moves[0]
        message = " ".join(self._told(move) for move in moves[:_MOST_TOLD])
        if others := moves[_MOST_TOLD:]:
            message += f" Likewise: {'; '.join(move.label for move in others)}."
        assumed = _about(first.expected) if len(moves) == 1 else "the expected amount of each"
        message += f"{remark} The effect assumes that {assumed} is right."
        names = dict.fromkeys(move.part_of or move.name for move in moves)
        finding = Finding(
            "stale_figure" if first.is_stale else "large_change", severity, message, first.source,
            ", ".join(names), citation=first.citation, expected=f"about {_about(first.expected)}",
            found=dollars(first.current),
        )  # fmt: skip
        subjects = [figure for move in moves for figure in move.figures if severity == "warning"]
        return Issue(finding, _corrections(self._values, moves), subjects)

    def _told(self, move: Move) -> str:
        change = f"{'up' if move.current > move.prior else 'down'} from {dollars(move.prior)}"
        if move.current == move.prior:
            change = "to the dollar as"
        elif move.prior > 0:
            change = f"{in_percent(abs(move.current / move.prior - 1))} {change}"
        text = f"{move.label} is {dollars(move.current)}, {change} in the prior cycle"
        if move.expected != move.prior:
            text += f", where {move.nearest.basis} gives about {_about(move.expected)}"
        accounts = [
            f"{each.label}, {dollars(each.prior)} to {dollars(each.current)}"
            for each in self._moves
            if each.part_of == move.name and each.effect and move.effect
            if each.effect / move.effect > _CHIEF_PART
        ]
        within = f"It lies chiefly in {'; '.join(accounts[:_MOST_TOLD])}." if accounts else ""
        return " ".join(filter(None, (f"{text}.", move.remark, within)))


def _corrections(
    values: Values, moves: list[Move], *, to_prior: bool = False
) -> dict[str, Decimal]:
    lines: dict[str, Decimal] = {}
    totals = {move.part_of for move in moves}
    for move in moves:
        change = (move.prior if to_prior else move.expected) - move.current
        # Where accounts stand for their total, an excluded account is one of them.
        within = {total: Decimal(1) for total in totals if is_booked_in(move.name, total)}
        for id, share in {**within, **move.shares}.items():
            if id in values:
                lines[id] = lines.get(id, values[id]) + change * share
    return lines


def _effect(values: Values, corrections: dict[str, Decimal]) -> Decimal | None:
    change = change_in_result(values, corrections) if corrections else None
    return None if change is None else round_half_up(-change, 2)


def _about(amount: Decimal) -> str:
    return dollars(round(amount, 3 - amount.adjusted()) if amount else amount)

"""Lining up two sequences, such as the rows of two versions of a sheet, by what they hold."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple, TypeAlias

# Comparing every item with every other is kept for gaps up to this many pairs.
_MOST_PAIRS = 40_000
_LEAST_LIKENESS = 0.5
_MOST_OF_A_GAP = 0.7

_Key: TypeAlias = Callable[[int], Hashable]
_Gap: TypeAlias = tuple[list[int], list[int]]


class Traits(NamedTuple):
    """What a row or a column is known by. `name` has no years in it, and `content` has all."""

    name: Hashable
    content: Hashable
    features: frozenset[Hashable]


def line_up(old: Mapping[int, Traits], new: Mapping[int, Traits]) -> dict[int, int]:
    """For each old position that has one, its new position.

    Names that occur once on each side fix the frame. Repeated names are settled within it, by
    order or by content, and what is left by likeness.
    """
    matches: dict[int, int] = {}
    names = (lambda at: old[at].name), (lambda at: new[at].name)
    contents = (lambda at: old[at].content), (lambda at: new[at].content)
    pending: list[_Gap] = [(list(old), list(new))]
    left_over: list[_Gap] = []
    while pending:
        gap = before, after = pending.pop()
        if not (before and after):
            continue
        if [*map(names[0], before)] == [*map(names[1], after)]:
            matches.update(zip(before, after, strict=True))
        elif anchors := _anchors(gap, names, contents):
            matches.update(anchors)
            pending += _gaps(gap, anchors)
        else:
            left_over.append(gap)
    taken = set(matches.values())
    rest = [at for at in old if at not in matches], [at for at in new if at not in taken]
    moved = {first: second for first, second in _unique_pairs(rest, *names) if old[first].name}
    matches |= moved
    taken = set(matches.values())
    for before, after in left_over:
        gap = [at for at in before if at not in moved], [at for at in after if at not in taken]
        matches.update(_by_likeness(gap, old, new))
    return dict(sorted(matches.items()))


def likeness(first: frozenset[Hashable], second: frozenset[Hashable]) -> float:
    """The share of their features that two things have in common."""
    return 2 * len(first & second) / (len(first) + len(second)) if first and second else 0.0


def _anchors(
    gap: _Gap, names: tuple[_Key, _Key], contents: tuple[_Key, _Key]
) -> list[tuple[int, int]]:
    if by_name := _in_order(_unique_pairs(gap, *names)):
        return by_name
    # A little in common proves nothing: last year's closing months open this year's table.
    by_content = _in_order(_unique_pairs(gap, *contents))
    if len(by_content) > _MOST_OF_A_GAP * min(map(len, gap)):
        return by_content
    before, after = gap
    if len(before) == len(after):
        in_place = [
            (a, b) for a, b in zip(before, after, strict=True) if names[0](a) == names[1](b)
        ]
        if len(in_place) > _MOST_OF_A_GAP * len(before):
            return in_place
    return _common_runs(gap, *names) or by_content


def _unique_pairs(gap: _Gap, old_key: _Key, new_key: _Key) -> list[tuple[int, int]]:
    before, after = gap
    old_counts, new_counts = Counter(map(old_key, before)), Counter(map(new_key, after))
    places = {new_key(at): at for at in after}
    keyed = ((at, old_key(at)) for at in before)
    return [(at, places[key]) for at, key in keyed if old_counts[key] == new_counts[key] == 1]


def _in_order(pairs: Sequence[tuple[int, int]]) -> list[tuple[int, int]]:
    """The longest run of the pairs in which both positions rise."""
    ends: list[int] = []
    previous: list[int] = []
    for index, (_, second) in enumerate(pairs):
        length = bisect_left(ends, second, key=lambda end: pairs[end][1])
        previous.append(ends[length - 1] if length else -1)
        ends[length : length + 1] = [index]
    found, index = [], ends[-1] if ends else -1
    while index >= 0:
        found.append(pairs[index])
        index = previous[index]
    return found[::-1]


def _common_runs(gap: _Gap, old_key: _Key, new_key: _Key) -> list[tuple[int, int]]:
    """What the two sides start and end with; failing that, the runs that they have in common."""
    before, after = gap
    first, second = [*map(old_key, before)], [*map(new_key, after)]
    shortest = min(len(first), len(second))
    start = next((at for at in range(shortest) if first[at] != second[at]), shortest)
    rest = shortest - start
    end = next((at for at in range(rest) if first[~at] != second[~at]), rest)
    if start or end or len(before) * len(after) > _MOST_PAIRS:
        return [(before[at], after[at]) for at in (*range(start), *range(-end, 0))]
    blocks = SequenceMatcher(None, first, second, autojunk=False).get_matching_blocks()
    return [(before[a + step], after[b + step]) for a, b, size in blocks for step in range(size)]


def _gaps(gap: _Gap, anchors: Sequence[tuple[int, int]]) -> Iterator[_Gap]:
    before, after = gap
    first = second = 0
    for old, new in anchors:
        first_end, second_end = bisect_left(before, old), bisect_left(after, new)
        yield before[first:first_end], after[second:second_end]
        first, second = first_end + 1, second_end + 1
    yield before[first:], after[second:]


def _by_likeness(
    gap: _Gap, old: Mapping[int, Traits], new: Mapping[int, Traits]
) -> list[tuple[int, int]]:
    """Pair what was reworded. As many on each side, in one place, are taken to be the same."""
    before, after = gap
    if len(before) == len(after):
        return list(zip(before, after, strict=True))
    if len(before) * len(after) > _MOST_PAIRS:
        return []
    scored = sorted(
        (-likeness(old[first].features, new[second].features), first, second)
        for first in before
        for second in after
    )
    pairs: list[tuple[int, int]] = []
    for score, first, second in scored:
        if -score < _LEAST_LIKENESS:
            break
        if all((first - a) * (second - b) > 0 for a, b in pairs):
            pairs.append((first, second))
    return pairs

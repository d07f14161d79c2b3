"""Pairing the parts of two documents, in the order in which a redline shows them."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import TypeVar

_Part = TypeVar("_Part")


def paired(
    before: Sequence[_Part], after: Sequence[_Part], *tests: Callable[[_Part], Iterable[Hashable]]
) -> list[tuple[_Part | None, _Part | None]]:
    """Pair parts that share a key, under the first of the `tests` that finds one.

    The order is that of `after`. A part that is gone follows the one that it used to follow.
    """
    earlier: dict[int, int] = {}
    gone = set(range(len(before)))
    for keys_of in tests:
        waiting: dict[Hashable, deque[int]] = defaultdict(deque)
        for old in sorted(gone):
            for key in keys_of(before[old]):
                waiting[key].append(old)
        for new, part in enumerate(after):
            for key in () if new in earlier else keys_of(part):
                while (queue := waiting[key]) and queue[0] not in gone:
                    queue.popleft()
                if queue:
                    earlier[new] = queue.popleft()
                    gone.remove(earlier[new])
                    break

    def gone_from(old: int) -> Iterable[tuple[_Part, None]]:
        while old in gone:
            yield before[old], None
            old += 1

    pairs: list[tuple[_Part | None, _Part | None]] = [*gone_from(0)]
    for new, part in enumerate(after):
        if new in earlier:
            pairs += [(before[earlier[new]], part), *gone_from(earlier[new] + 1)]
        else:
            pairs.append((None, part))
    return pairs

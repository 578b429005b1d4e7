"""What each column holds, judged once from a sample of its cells."""

import math
import re
from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from ..labels import as_integer
from ..numerals import FLAGS, is_missing, is_number
from .lists import list_mark, parts_of

_TIME = re.compile(
    r"(\d{4}([-/.])\d\d?\2\d\d?|\d\d?([-/.])\d\d?\3(\d\d|\d{4})|\d\d?[- ][A-Za-z]{3,9}[- ]\d{2,4})([ T,].*)?"
    r"|\d\d?:\d\d(:\d\d(\.\d+)?)?( ?[AaPp][Mm])?"
)
_EPOCH = re.compile(r"([6-9]\d{8}|1\d{9})(\d{3})?|(19|20)\d\d[01]\d[0-3]\d")  # seconds, or 20240131


@dataclass(frozen=True, eq=False)
class Profile:
    at: int
    name: Hashable
    written: list[str]

    @cached_property
    def cells(self) -> list[str]:
        """The cells with one spelling for each integer, and an empty text for each missing value."""
        plain = {cell: _plain(cell) for cell in set(self.written)}
        return [plain[cell] for cell in self.written]

    @cached_property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @cached_property
    def values(self) -> set[str]:
        return set(self.filled)

    @cached_property
    def is_numeric(self) -> bool:
        """Whether at least half of it is numbers. The reader will point out the rest."""
        numbers = {value for value in self.values if is_number(value)}
        return 2 * sum(cell in numbers for cell in self.filled) >= max(len(self.filled), 1)

    @cached_property
    def is_flag(self) -> bool:
        return bool(self.values) and all(value.lower() in FLAGS for value in self.values)

    @cached_property
    def is_words(self) -> bool:
        return bool(self.values) and not any(v.lower() in FLAGS or is_number(v) for v in self.values)

    @cached_property
    def is_fraction(self) -> bool:
        return all(map(is_number, self.values)) and any(re.search(r"[.,]", value) for value in self.values)

    @cached_property
    def is_time(self) -> bool:
        return bool(self.values) and all(map(_TIME.fullmatch, self.values))

    @cached_property
    def is_epoch(self) -> bool:
        return bool(self.values) and all(map(_EPOCH.fullmatch, self.values))

    @cached_property
    def is_distinct(self) -> bool:
        return len(self.values) == len(self.filled) > 0

    @cached_property
    def rises(self) -> bool:
        """Whether it counts upward, as row numbers and the times of a log do."""
        if len(self.values) < 3 or not self.top:
            return False
        return all(earlier <= later for earlier, later in pairwise(map(int, self.filled)))

    @cached_property
    def ticks(self) -> bool:
        """Whether it rises in whole steps of ten or more, as the clock of a sensor does."""
        return (
            self.rises and len(self.values) > 5 and math.gcd(*(self.top - int(v) for v in self.values)) >= 10
        )

    @cached_property
    def top(self) -> int:
        """Its largest value if all are plain integers, and else 0."""
        are_integers = all(value.isdecimal() and len(value) < 20 for value in self.values)
        return max(map(int, self.values), default=0) if are_integers else 0

    @property
    def may_be_people(self) -> bool:
        return bool(self.values) and not (self.is_flag or self.is_time or self.is_fraction)

    def ids(self, beside: "Profile") -> list[str]:
        """Its cells, or their parts if they list those in the other column."""
        mark = list_mark(self.values, beside.values)
        return self.filled if mark is None else [part for c in self.filled for part in parts_of(c, mark)]


def _plain(cell: str) -> str:
    number = as_integer(cell)
    return str(number) if number is not None else "" if is_missing(cell) else cell


def overlap(one: Profile, other: Profile) -> float:
    """The share of their ids that both columns hold."""
    left, right = set(one.ids(other)), set(other.ids(one))
    return len(left & right) / max(len(left | right), 1)


def n_alike(one: Profile, other: Profile) -> int:
    return sum(left == right != "" for left, right in zip(one.cells, other.cells, strict=True))


def keep_apart(one: Profile, other: Profile) -> bool:
    """Whether two columns differ within their rows, as people do and two classes or ratings do not."""
    left, right, n_rows = Counter(one.filled), Counter(other.filled), len(one.cells)
    by_chance = sum(count * right[value] for value, count in left.items()) / n_rows
    alike = n_alike(one, other)
    return alike <= by_chance / 2 or (len(left) > 12 and alike < n_rows / 5)

"""What is in sight at a place in the program being drawn.

Each program uses only some of the features. With all of them in every step, one or another would
stand in the way of each optimization, and the optimizer would go untested.
"""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum
from random import Random
from typing import TypeVar

from generator.sorts import (
    BOOL, EDGE, FLOAT, ID, INT, LEVEL, POINTER, REAL, VERTEX, Sort, fits, list_of, tuple_of,
)

T = TypeVar("T")
Lines = list[str]

# The share of programs that have each.
FEATURES = {
    "aggregates": 0.5, "chains": 0.55, "computed": 0.4, "extern": 0.05, "faults": 0.25,
    "floats": 0.6, "inputs": 0.2, "integer ids": 0.4, "iteration": 0.3, "lists": 0.35, "mode": 0.3,
    "mutation": 0.2, "random": 0.25, "remote": 0.6, "stop": 0.3, "tuples": 0.45,
}


class Weights(IntEnum):
    """What a graph's weights must be like for a program to end."""

    ANY = 0
    NO_NEGATIVE_CYCLE = 1
    NOT_NEGATIVE = 2


@dataclass(frozen=True)
class Named:
    """A field, a variable, or an expression that a guard has shown to be finite."""

    text: str
    sort: Sort


@dataclass
class Draft:
    """What holds for the whole of the program so far."""

    dice: Random
    features: set[str]
    numbers: Iterator[int] = field(default_factory=itertools.count)
    outputs: list[str] = field(default_factory=list)
    has_stopped: bool = False
    weights: Weights = Weights.ANY


@dataclass(frozen=True)
class Scope:
    draft: Draft
    fields: tuple[Named, ...] = ()
    globals: tuple[Named, ...] = ()
    variables: tuple[Named, ...] = ()
    vertex: str | None = None  # the running one
    depth: int = 3  # how much further an expression may nest
    generators: int = 0  # around this place
    loops: int = 0
    repeatable: bool = False  # the text will be written twice, and must mean the same

    def has(self, feature: str) -> bool:
        return feature in self.draft.features

    def chance(self, share: float) -> bool:
        return self.draft.dice.random() < share

    def slips(self, share: float = 0.08) -> bool:
        """Whether to leave out a precaution, so that the program may fault."""
        return self.has("faults") and self.chance(share)

    def between(self, low: int, high: int) -> int:
        return self.draft.dice.randint(low, high)

    def pick(self, *options: T) -> T:
        return self.draft.dice.choice(options)

    def weighted(self, options: Mapping[T, float]) -> T:
        return self.draft.dice.choices(list(options), list(options.values()))[0]

    def recent(self, options: Sequence[T]) -> T:
        """Leans to the last, so that what was just made gets used."""
        return self.weighted({option: (at + 1) ** 2 for at, option in enumerate(options)})

    def fresh(self, stem: str, sort: Sort) -> Named:
        return Named(f"{stem}{next(self.draft.numbers)}", sort)

    def deeper(self) -> "Scope":
        return replace(self, depth=self.depth - 1)

    def at_depth(self, depth: int) -> "Scope":
        return replace(self, depth=depth)

    def knowing(self, *variables: Named) -> "Scope":
        return replace(self, variables=self.variables + variables)

    def ranging(self, *variables: Named) -> "Scope":
        return replace(self.knowing(*variables), generators=self.generators + 1)

    def with_fields(self, *fields: Named) -> "Scope":
        return replace(self, fields=self.fields + fields)

    def running(self, vertex: str) -> "Scope":
        """Inside a step or an aggregate, which see no variable from outside."""
        return replace(self, vertex=vertex, variables=(Named(vertex, VERTEX),), generators=0)

    def names(self, sort: Sort) -> list[str]:
        return [each.text for each in self.globals + self.variables if fits(each.sort, sort)]

    def fields_of(self, sort: Sort) -> list[str]:
        return [each.text for each in self.fields if fits(each.sort, sort)]

    def scalar_sort(self) -> Sort:
        floats = self.has("floats")
        return self.weighted(
            {BOOL: 3, INT: 6, LEVEL: 2, VERTEX: 3, POINTER: 2, FLOAT: 3 * floats, REAL: floats}
        )

    def any_sort(self, nesting: int = 2) -> Sort:
        if nesting > 0 and self.has("tuples") and self.chance(0.2):
            return tuple_of(*(self.any_sort(nesting - 1) for _ in range(self.pick(2, 2, 3))))
        if nesting > 0 and self.has("lists") and self.chance(0.25):
            return list_of(self.any_sort(nesting - 1))
        if self.has("lists") and self.chance(0.1):
            return EDGE
        return self.scalar_sort()

    def field_sort(self) -> Sort:
        if self.has("chains") and self.chance(0.3):
            uses_ids = self.has("integer ids") and not self.draft.has_stopped
            return self.weighted({VERTEX: 3, POINTER: 2, ID: uses_ids})
        return self.any_sort()

    def familiar_sort(self) -> Sort:
        """Mostly that of something in sight."""
        known = [each.sort for each in self.fields + self.variables if each.sort != ID]
        return self.recent(known) if self.chance(0.7) else self.any_sort()


def indented(lines: Lines) -> Lines:
    return ["  " + line for line in lines]


def step(body: Lines) -> Lines:
    return ["for v in V", *indented(body), "end"]

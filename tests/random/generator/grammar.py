"""Draws an expression of a wanted sort from rules, which other modules register.

A rule returns text that needs no brackets as an operand, or None where it does not apply. No rule
makes a number or a list more than a bounded amount larger than its operands, so a loop may feed
any result back without overflow.
"""

from collections.abc import Callable
from dataclasses import dataclass

from generator.scope import Scope
from generator.sorts import FLOAT, INT, Sort, opened

Maker = Callable[[Scope, Sort], str | None]


@dataclass(frozen=True)
class Rule:
    make: Maker
    weight: float
    kinds: list[str]  # empty for all
    feature: str | None
    is_leaf: bool

    def suits(self, scope: Scope, sort: Sort) -> bool:
        return (
            (not self.kinds or sort.kind in self.kinds)
            and (self.feature is None or scope.has(self.feature))
            and (self.is_leaf or scope.depth > 0)
        )


RULES: list[Rule] = []


def rule(
    weight: float, kinds: str = "", feature: str | None = None, leaf: bool = False
) -> Callable[[Maker], Maker]:
    def register(make: Maker) -> Maker:
        RULES.append(Rule(make, weight, kinds.split(), feature, leaf))
        return make

    return register


def expression(scope: Scope, sort: Sort) -> str:
    if sort.kind in ("vertex", "int") and scope.slips(0.04):
        sort = opened(sort)
    rules = [each for each in RULES if each.suits(scope, sort)]
    while True:
        chosen = scope.draft.dice.choices(rules, [each.weight for each in rules])[0]
        text = chosen.make(scope.deeper(), sort)
        if text is not None:
            return text
        rules.remove(chosen)


def unlike(text: str, draw: Callable[[], str]) -> str:
    """Tries a few times for another operand than `text`: `v < v` tests little."""
    return next((other for other in (draw() for _ in range(4)) if other != text), text)


def pair(scope: Scope, sort: Sort) -> tuple[str, str]:
    first = expression(scope, sort)
    return first, unlike(first, lambda: expression(scope, sort))


def shrunk(scope: Scope, text: str, kind: str) -> str:
    """Brings a number of any size near zero."""
    if kind == "int" and scope.chance(0.8):
        return f"({text} % {scope.pick(2, 3, 5, 7, 11)})"
    return clamped(scope, text)


def clamped(scope: Scope, text: str) -> str:
    return f"min(max({text}, {-scope.between(0, 9)}), {scope.between(3, 12)})"


def small(scope: Scope, sort: Sort) -> str:
    """A finite number near zero, of the sort's type."""
    if scope.chance(0.25):
        return number(scope, sort)
    return shrunk(scope, expression(scope, INT if sort.kind == "int" else FLOAT), sort.kind)


def number(scope: Scope, sort: Sort) -> str:
    value = scope.pick(0, 1, 1, 2, 3, 4, 5, 7, -1, -3)
    text = str(value if sort.kind == "int" else value / scope.pick(1, 2, 4))
    return f"({text})" if value < 0 else text

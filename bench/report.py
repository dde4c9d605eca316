"""Markdown tables and targets. A figure is None where a peer is absent, and prints as a dash."""

import statistics
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from workspace import Figures

Cell = str | int | float | None


def pick(figures: Figures | None, name: str = "compute") -> float | None:
    return None if figures is None else figures[name]


def ratio(top: float | None, bottom: float | None) -> float | None:
    """Peers print their times to 10 microseconds, so a tiny graph can take them none."""
    return None if top is None or not bottom else top / bottom


def megabytes(count: float | None) -> int | None:
    return None if count is None else round(count / 1e6)


def over_all(combine: Callable[[list[float]], float],
             values: Sequence[float | None]) -> float | None:
    known = [value for value in values if value]
    return combine(known) if len(known) == len(values) else None


def geometric_mean(values: Sequence[float | None]) -> float | None:
    return over_all(statistics.geometric_mean, values)


def show(cell: Cell) -> str:
    if isinstance(cell, float):
        return f"{cell:.3g}" if cell < 999 else f"{cell:,.0f}"
    return "-" if cell is None else f"{cell:,}" if isinstance(cell, int) else cell


def table(header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> None:
    print()
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(map(show, row)) + " |", flush=True)


@dataclass
class Targets:
    rows: list[tuple[str, Cell, str, str]] = field(default_factory=list)

    def _add(self, what: str, value: float | None, bound: str,
             holds: Callable[[float], bool]) -> None:
        verdict = "not measured" if value is None else "met" if holds(value) else "**missed**"
        self.rows.append((what, value, bound, verdict))

    def at_most(self, what: str, value: float | None, limit: float) -> None:
        self._add(what, value, f"at most {limit:g}", lambda known: known <= limit)

    def at_least(self, what: str, value: float | None, limit: float) -> None:
        self._add(what, value, f"at least {limit:g}", lambda known: known >= limit)

    def print(self) -> None:
        table(["Target", "Measured", "Bound", "Verdict"], self.rows)

"""Draws a whole program."""

import re
from dataclasses import dataclass
from random import Random

from generator.items import sections
from generator.scope import FEATURES, Draft, Named, Scope, Weights, step
from generator.sorts import INT, VERTEX

CONTINUATION = "\n" + " " * 24


@dataclass(frozen=True)
class Program:
    """It has the params `source` and `stride`, and with the feature "inputs" the input `Given`."""

    text: str
    features: set[str]
    weights: Weights


def draw_program(dice: Random) -> Program:
    draft = Draft(dice, {name for name, share in FEATURES.items() if dice.random() < share})
    # Lot, from 0 to 15, is what makes vertices differ. No later step writes it.
    scope = Scope(draft, (Named("Lot", INT),), (Named("stride", INT), Named("source", VERTEX)))
    head = ["param source: vertex", "param stride = 2"]
    if scope.has("extern"):
        head.append("extern llabs(int): int")
    if scope.has("inputs"):
        head.append("input Given: int = 1")
        scope = scope.with_fields(Named("Given", INT))
    body = step(["local Lot[v] := floor(random() * 16)"]) + sections(scope, dice.randint(2, 3))
    outputs = [name for name in draft.outputs if dice.random() < 0.95]
    text = "\n".join([*head, f"output {', '.join(['Lot', *outputs])}", *body, ""])
    # An error names the line of the part that failed, so some expressions span lines.
    text = re.sub(
        r" (?=\| \w+ <- |\? )", lambda _: CONTINUATION if dice.random() < 0.05 else " ", text
    )
    return Program(text, draft.features, draft.weights)

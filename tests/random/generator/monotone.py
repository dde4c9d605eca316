"""Draws loops that spread best values along edges, and loops that only look as if they did.

None has a cap on its iterations, since that would keep it from being reordered.
"""

import re
from dataclasses import dataclass, replace

from generator.grammar import expression
from generator.problems import FALLING, Problem, draw_problem, is_seed
from generator.scope import Lines, Named, Scope, Weights, indented, step
from generator.sorts import BOOL, INT, REAL
from generator.spellings import (
    SPELLINGS, Spelling, accumulated, both_ways, flagged, if_better, tested,
)

MAY_BE_REORDERED = "# may be reordered"


@dataclass
class Part:
    """One problem of a loop."""

    fields: list[Named]
    start: Lines
    body: Lines
    weights: Weights = Weights.ANY


def observed(it: Spelling, witness: str) -> Lines:
    """A body that sees how the fixed point is reached, which forbids reordering."""
    seen = it.scope.pick(
        "+= 1", ":= iteration", ":= floor(random() * 9)",
        f":= sum [1 | u <- V, {it.field}[u] == {it.field}[source]]",
        f":= size([e | e <- Nbr[v], {it.field}[e.id] == {it.field}[v]])",
    )
    return [*if_better(it), f"  local {witness}[v] {seen}"]


def weights_for(it: Spelling, one_way: bool) -> Weights:
    if not it.problem.adds_weights:
        return Weights.ANY
    directed = one_way and it.edges != "Nbr" and not it.scope.has("mutation")
    exact = "/" not in it.problem.term
    return Weights.NO_NEGATIVE_CYCLE if directed and exact else Weights.NOT_NEGATIVE


def split_pair(it: Spelling, part: Part) -> Spelling:
    """Keeps the members of a pair in two fields."""
    first, second = (it.scope.fresh("D", member) for member in it.problem.sort.parts)
    part.fields = [first, second]
    part.start = [f"local {field.text}[v] := {it.problem.start}.{at}"
                  for at, field in enumerate(part.fields)]
    return replace(it, field=first.text, second=second.text)


def draw_part(scope: Scope) -> Part:
    problem = draw_problem(scope)
    best, flag = scope.fresh("D", problem.sort), scope.fresh("A", BOOL)
    it = Spelling(scope, problem, scope.pick("In", "Out", "Nbr"), best.text, flag.text)
    part = Part([best], [f"local {best.text}[v] := {problem.start}"], [])
    spell = scope.weighted(SPELLINGS)
    if problem.sort.kind == "tuple" and scope.chance(0.5):
        it, spell = split_pair(it, part), scope.pick(tested, flagged)
    part.body = spell(it)
    if spell is flagged:
        part.fields.append(flag)
        part.start.append(f"local {flag.text}[v] := {scope.pick('true', is_seed(scope))}")
    elif scope.chance(0.15):
        part.fields.append(scope.fresh("W", INT))
        part.body = observed(it, part.fields[-1].text)
    part.weights = weights_for(it, spell is not both_ways)
    if problem.adds_weights and scope.has("mutation"):  # a written edge may weigh less than 0
        part.body = [line.replace("e.w", "abs(e.w)") for line in part.body]
    # Two parts may share a step, so each has lets of its own.
    part.body = [re.sub(r"\b[mn]\b", rf"\g<0>{best.text}", line) for line in part.body]
    if scope.chance(0.15):
        condition = expression(scope.running("v").at_depth(scope.between(0, 1)), BOOL)
        part.body = [f"if ({condition})", *indented(part.body)]
    return part


def plain_distances(scope: Scope) -> Part:
    """The one part that may meet a negative cycle, since it is sure to end with an error then."""
    best, edges = scope.fresh("D", REAL), scope.pick("In", "Out", "Nbr")
    problem = Problem(REAL, FALLING, f"({is_seed(scope)} ? 0.0 : inf)", "{x} + e.w")
    body = accumulated(Spelling(scope, problem, edges, best.text, ""))
    return Part([best], [f"local {best.text}[v] := {problem.start}"], body)


def monotone_loop(scope: Scope) -> tuple[Lines, Scope]:
    """A step that sets the loop's fields, and the loop."""
    if not scope.has("mutation") and scope.slips(0.15):
        parts = [plain_distances(scope)]
    else:
        parts = [draw_part(scope) for _ in range(scope.pick(1, 1, 1, 1, 2))]
    fields = [field for part in parts for field in part.fields]
    scope.draft.outputs += [field.text for field in fields]
    scope.draft.weights = max(scope.draft.weights, *(part.weights for part in parts))
    if scope.chance(0.5):
        steps = [line for part in parts for line in step(part.body)]
    else:
        steps = step([line for part in parts for line in part.body])
    watched = ", ".join(field.text for field in (fields if scope.chance(0.7) else fields[:1]))
    start = step([line for part in parts for line in part.start])
    loop = [f"do  {MAY_BE_REORDERED}", *indented(steps), f"until fix[{watched}]"]
    return start + loop, scope.with_fields(*fields)

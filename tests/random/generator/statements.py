"""Draws the body of a step."""

from dataclasses import dataclass, field

from generator.grammar import expression, small
from generator.operators import list_literal, narrower
from generator.reads import finite_test, has_pointer, place, pointer
from generator.reductions import factor, generator, let, reduction
from generator.scope import Lines, Named, Scope, indented
from generator.sorts import BOOL, EDGES, INT, VERTEX, Sort

LONGEST_APPENDED_TO = 6
ONE_WAY = ("<?=", ">?=")


def operators_for(sort: Sort) -> tuple[str, ...]:
    """Those that a remote write may use."""
    if sort.kind == "list":
        return ("++=",) * 5 + ONE_WAY
    if sort == BOOL:
        return ("|=", "&=") * 2 + ONE_WAY
    if sort.kind in ("int", "float"):
        exact = ("+=", "+=", "*=") * (not sort.is_open) + ("+=",) * (sort.kind == "int")
        return ONE_WAY + exact + ("|=", "&=") * (sort == INT)
    return ONE_WAY


@dataclass
class Writer:
    """Writes `targets` in one step. `habits` are the only operators that some fields take."""

    targets: list[Named]
    habits: dict[Named, str] = field(default_factory=dict)
    remote_operators: dict[Named, str] = field(default_factory=dict)

    def block(self, scope: Scope, count: int, nesting: int = 2) -> Lines:
        lines: Lines = []
        for _ in range(count):
            if scope.chance(0.25):
                text, scope = let(scope)
                lines.append(text)
            lines += self.statement(scope, nesting)
        return lines

    def statement(self, scope: Scope, nesting: int) -> Lines:
        if scope.slips(0.03):
            rare = f"Lot[v] != {scope.between(0, 15)}"
            return [f'assert {expression(scope, BOOL)} || {rare}, "drawn to fail"']
        if nesting > 0 and scope.chance(0.3):
            return self.conditional(scope, nesting - 1)
        if nesting > 0 and scope.generators == 0 and scope.chance(0.17):
            text, inner = generator(scope)
            return [f"for ({text})", *self.body(inner.at_depth(2), nesting - 1)]
        return self.write(scope)

    def body(self, scope: Scope, nesting: int) -> Lines:
        return indented(self.block(scope, scope.pick(1, 1, 2), nesting))

    def conditional(self, scope: Scope, nesting: int) -> Lines:
        if has_pointer(scope) and scope.chance(0.3):
            target = pointer(scope)
            test, inner = finite_test(scope, target.text), scope.knowing(target)
        else:
            test, inner = expression(scope.at_depth(2), BOOL), scope
        lines = [f"if ({test})", *self.body(inner, nesting)]
        if scope.chance(0.1):
            lines += [f"else if ({expression(scope.at_depth(1), BOOL)})", *self.body(scope, 0)]
        return lines + (["else", *self.body(scope, nesting)] if scope.chance(0.35) else [])

    def write(self, scope: Scope) -> Lines:
        target = scope.recent(self.targets)
        operator = self.habits.get(target) or scope.pick(*operators_for(target.sort))
        if scope.has("remote") and scope.chance(0.6 if scope.generators else 0.3):
            operator = self.remote_operators.setdefault(target, operator)
            at = place(scope) if scope.chance(0.6) else expression(scope.at_depth(1), VERTEX)
            return written(scope, "remote", target, at, operator)
        if target not in self.habits and scope.chance(0.55):
            operator = ":="
        return written(scope, "local", target, "v", operator)


def operand(scope: Scope, sort: Sort, operator: str) -> str:
    if operator == "++=":
        return str(list_literal(scope.at_depth(1), sort))
    if operator == "*=":
        return factor(scope.at_depth(1), sort)
    if operator == "+=" and sort.kind == "int" and scope.slips(0.3):
        return f"({small(scope.deeper(), sort)} << 58)"
    if operator == "+=":
        return small(scope.deeper(), sort)
    return reduction(scope, sort) if scope.chance(0.4) else narrower(scope, sort)


def written(scope: Scope, where: str, target: Named, at: str, operator: str) -> Lines:
    value = operand(scope, target.sort, operator)
    spelled = "-=" if operator == "+=" and scope.chance(0.3) else operator
    line = f"{where} {target.text}[{at}] {spelled} {value}"
    if operator == "++=" and (scope.generators > 0 or (scope.loops > 0 and where == "remote")):
        return [f"if (size({target.text}[{at}]) < {LONGEST_APPENDED_TO})", "  " + line]
    return [line]


def mutation(scope: Scope) -> Lines:
    """Changes an edge list, with no care for symmetry."""
    edges = Named(scope.pick("Nbr", "In", "Out"), EDGES)
    if edges.text not in scope.draft.outputs and scope.chance(0.7):
        scope.draft.outputs.append(edges.text)
    if scope.chance(0.5):
        return Writer([edges]).block(scope.at_depth(2), 1, 1)
    kept = expression(scope.ranging(Named("e", EDGES.item)).at_depth(1), BOOL)
    return [f"local {edges.text}[v] := [e | e <- {edges.text}[v], {kept} || Lot[e.id] > 5]"]

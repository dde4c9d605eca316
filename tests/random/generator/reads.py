"""Rules for names and fields: own, a neighbour's, along a chain, computed, and behind a guard."""

from dataclasses import replace

from generator.grammar import expression, rule
from generator.scope import Named, Scope
from generator.sorts import BOOL, EDGE, EDGES, ID, POINTER, VERTEX, Sort, fits


def nearby(scope: Scope) -> str:
    """A vertex that takes no field to name."""
    edges = [f"{name}.id" for name in scope.names(EDGE)]
    if edges and scope.chance(0.75):
        return scope.recent(edges)
    names = [each.text for each in scope.variables if each.sort == VERTEX]
    if scope.vertex is None:
        return scope.recent(scope.names(VERTEX))
    return scope.recent(names) if scope.has("computed") or scope.has("chains") else scope.vertex


def place(scope: Scope) -> str:
    """What may stand in a field's brackets."""
    if scope.has("computed") and scope.chance(0.2):
        return expression(scope.at_depth(min(scope.depth, 2)), VERTEX)
    text = nearby(scope)
    links = scope.fields_of(POINTER if scope.slips() else VERTEX) + scope.fields_of(ID)
    if links and scope.has("chains") and scope.chance(0.35):
        for _ in range(scope.weighted({1: 12, 2: 3, 3: 2, 4: 1, 6: 0.4, 10: 0.2})):
            text = f"{scope.recent(links)}[{text}]"
    if not scope.slips(0.02):
        return text
    astray = f"{text} + 1" if scope.has("integer ids") else "inf"
    return f"(Lot[{text}] == 9 ? {astray} : {text})"


def edge_list(scope: Scope, at: str) -> str:
    return f"{scope.pick('Nbr', 'In', 'Out')}[{at}]"


def finite_test(scope: Scope, text: str) -> str:
    return scope.pick(f"{text} != inf && {text} != -inf", f"-inf < {text} && {text} < inf")


def has_pointer(scope: Scope) -> bool:
    in_field = any(each.sort == POINTER for each in scope.fields)
    return scope.has("chains") and (in_field or scope.has("computed"))


def pointer(scope: Scope) -> Named:
    """An expression that may be infinite, as it is known once `finite_test` has passed."""
    fields = [each.text for each in scope.fields if each.sort == POINTER]
    scope = replace(scope, repeatable=True)
    if fields and not (scope.has("computed") and scope.chance(0.2)):
        return Named(f"{scope.recent(fields)}[{place(scope)}]", VERTEX)
    at, guard = nearby(scope), expression(scope.at_depth(0), BOOL)
    return Named(f"({guard} ? {at} : inf)", VERTEX)


@rule(12, leaf=True)
def field(scope: Scope, sort: Sort) -> str | None:
    fields = scope.fields_of(sort)
    return f"{scope.recent(fields)}[{place(scope)}]" if fields else None


@rule(5, leaf=True)
def name(scope: Scope, sort: Sort) -> str | None:
    names = scope.names(sort)
    return scope.recent(names) if names else None


@rule(4, "vertex", leaf=True)
def vertex(scope: Scope, sort: Sort) -> str:
    return f"Id[{place(scope)}]" if scope.chance(0.1) else nearby(scope)


@rule(2, "id", leaf=True)
def identifier(scope: Scope, sort: Sort) -> str:
    return f"({expression(scope, VERTEX)} + 0)"


@rule(4, "float", leaf=True)
def weight(scope: Scope, sort: Sort) -> str | None:
    edges = scope.names(EDGE)
    return f"{scope.recent(edges)}.w" if edges else None


@rule(6, "list", leaf=True)
def edges(scope: Scope, sort: Sort) -> str | None:
    return edge_list(scope, place(scope)) if fits(EDGES, sort) else None


@rule(1, "int", leaf=True)
def degree(scope: Scope, sort: Sort) -> str:
    return f"size({edge_list(scope, place(scope))})"


@rule(3, feature="tuples", leaf=True)
def part(scope: Scope, sort: Sort) -> str | None:
    options = [
        (each, at)
        for each in scope.fields + scope.globals + scope.variables if each.sort.kind == "tuple"
        for at, member in enumerate(each.sort.parts) if fits(member, sort)
    ]
    if not options:
        return None
    whole, at = scope.recent(options)
    return f"{whole.text}[{place(scope)}].{at}" if whole in scope.fields else f"{whole.text}.{at}"


@rule(2)
def guarded(scope: Scope, sort: Sort) -> str | None:
    fields = scope.fields_of(sort)
    if not fields or not has_pointer(scope):
        return None
    target = pointer(scope).text
    test, read = finite_test(scope, target), f"{scope.recent(fields)}[{target}]"
    if sort.kind == "bool" and scope.chance(0.7):
        return scope.pick(f"({test} && {read})", f"(!({test}) || {read})")
    return f"({test} ? {read} : {expression(scope, sort)})"

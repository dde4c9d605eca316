"""Rules for comprehensions, over an edge list, any other list, or V."""

from dataclasses import replace

from generator.grammar import Maker, expression, rule, shrunk, small
from generator.operators import some_list
from generator.reads import edge_list, finite_test, has_pointer, pointer
from generator.scope import Scope
from generator.sorts import BOOL, EDGE, INT, Sort, holds_list, list_of, opened, tuple_of

MOST_GENERATORS = 2


def generator(scope: Scope) -> tuple[str, Scope]:
    """`name <- list`, and the scope behind it."""
    if scope.vertex is not None and not (scope.has("lists") and scope.chance(0.35)):
        edge = scope.fresh("e", EDGE)
        return f"{edge.text} <- {edge_list(scope, scope.vertex)}", scope.ranging(edge)
    listed = some_list(scope)
    items = expression(scope.at_depth(min(scope.depth, 1)), listed)
    item = scope.fresh("x", listed.item)
    return f"{item.text} <- {items}", scope.ranging(item)


def pattern(scope: Scope, sort: Sort) -> tuple[str, Scope]:
    """What a let binds, and the scope behind it."""
    if sort.kind == "tuple" and scope.chance(0.5):
        parts = [scope.fresh("p", part) for part in sort.parts]
        return f"({', '.join(part.text for part in parts)})", scope.knowing(*parts)
    variable = scope.fresh("a", sort)
    return variable.text, scope.knowing(variable)


def let(scope: Scope) -> tuple[str, Scope]:
    sort = scope.familiar_sort()
    names, inner = pattern(scope, sort)
    return f"let {names} = {expression(scope, sort)}", inner


def tuple_generator(scope: Scope) -> tuple[str, Scope]:
    sort = tuple_of(scope.scalar_sort(), scope.scalar_sort())
    names, inner = pattern(scope, sort)
    return f"{names} <- {expression(scope.at_depth(1), list_of(sort))}", inner.ranging()


def further_clause(scope: Scope, may_multiply: bool) -> tuple[str, Scope]:
    if scope.chance(0.15):
        return let(scope)
    if has_pointer(scope) and scope.chance(0.2):
        target = pointer(scope)
        return finite_test(scope, target.text), scope.knowing(target)
    if may_multiply and scope.generators < MOST_GENERATORS and scope.chance(0.15):
        return (tuple_generator if scope.has("tuples") and scope.chance(0.3) else generator)(scope)
    return expression(scope.at_depth(min(scope.depth, 1)), BOOL), scope


def clauses(scope: Scope, may_multiply: bool = True) -> tuple[str, Scope]:
    """All that follows a comprehension's bar, and the scope of its term."""
    if scope.vertex is None or (scope.has("aggregates") and scope.chance(0.15)):
        vertex = scope.fresh("u", BOOL).text
        texts, inner = [f"{vertex} <- V"], scope.running(vertex)
    else:
        first, inner = generator(scope)
        texts = [first]
    for _ in range(scope.weighted({0: 5, 1: 4, 2: 1})):
        text, inner = further_clause(inner, may_multiply)
        texts.append(text)
    return ", ".join(texts), inner


def has_room(scope: Scope) -> bool:
    return scope.generators == 0 or (scope.generators < MOST_GENERATORS and scope.chance(0.3))


def factor(scope: Scope, sort: Sort) -> str:
    """Any number of these multiply exactly, and unless the program slips without overflow."""
    point = "" if sort.kind == "int" else ".0"
    large = "1000003" if sort.kind == "int" else "2.0"
    rare = scope.pick("inf", large) if scope.slips(0.3) else "0"
    rest = scope.pick("1", f"({expression(scope.deeper(), BOOL)} ? 1 : {rare})")
    return f"({expression(scope, BOOL)} ? -1{point} : {rest})"


@rule(5, "bool int float vertex edge tuple")
def selection(scope: Scope, sort: Sort) -> str | None:
    if holds_list(sort) or not has_room(scope):
        return None
    reducer = scope.weighted({"minimum": 3, "maximum": 2, "mode": 2 * scope.has("mode")})
    if scope.has("lists") and scope.chance(0.1):
        text = f"{reducer}({expression(scope, list_of(sort))})"
    else:
        tail, inner = clauses(scope)
        text = f"{reducer} [{expression(inner, sort)} | {tail}]"
    if opened(sort) == sort:
        return text
    return f"{'max' if reducer == 'maximum' else 'min'}({text}, {expression(scope, sort)})"


@rule(5, "int float")
def total(scope: Scope, sort: Sort) -> str | None:
    if not has_room(scope):
        return None
    tail, inner = clauses(scope)
    closed = replace(sort, is_open=False)
    if sort.is_open and scope.chance(0.5):
        return f"sum [({expression(inner, BOOL)} ? {small(inner, closed)} : inf) | {tail}]"
    if scope.chance(0.4):
        return f"sum [{small(inner, closed)} | {tail}]"
    term = expression(inner.at_depth(0) if scope.chance(0.5) else inner, closed)
    return shrunk(scope, f"sum [{term} | {tail}]", sort.kind)


@rule(1.5, "int float")
def product(scope: Scope, sort: Sort) -> str | None:
    if not has_room(scope):
        return None
    tail, inner = clauses(scope)
    if sort.kind == "float" and sort.is_open and scope.chance(0.5):
        return f"product [({expression(inner, BOOL)} ? 0.5 : 1) | {tail}]"
    if sort == INT and inner.vertex == scope.vertex and scope.chance(0.3):
        return f"(product [({expression(inner, INT)} % 4 == 3 ? 2 : 1) | {tail}] % 13)"
    return f"product [{factor(inner, sort)} | {tail}]"


@rule(5, "bool")
def quantifier(scope: Scope, sort: Sort) -> str | None:
    if not has_room(scope):
        return None
    tail, inner = clauses(scope)
    return f"{scope.pick('and', 'or')} [{expression(inner, BOOL)} | {tail}]"


@rule(6, "list")
def listing(scope: Scope, sort: Sort) -> str | None:
    if not has_room(scope) or (holds_list(sort.item) and scope.loops > 0):
        return None
    tail, inner = clauses(scope, may_multiply=False)
    return f"[{expression(inner, sort.item)} | {tail}]"


def reduction(scope: Scope, sort: Sort) -> str:
    """A comprehension, if the sort has one."""
    makers: dict[str, list[Maker]] = {
        "bool": [quantifier], "int": [selection, total, total, product],
        "float": [selection, total, product], "list": [listing], "id": [],
    }
    options = makers.get(sort.kind, [selection])
    text = scope.pick(*options)(scope.deeper(), sort) if options else None
    return text or expression(scope, sort)

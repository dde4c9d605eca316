"""Rules for literals, operators and built-in functions."""

from dataclasses import replace

from generator.grammar import clamped, expression, number, pair, rule, shrunk, small, unlike
from generator.scope import Scope
from generator.sorts import (
    BOOL, EDGE, EDGES, FLOAT, INT, LEVEL, POINTER, REAL, VERTEX, Sort, list_of,
)


def narrower(scope: Scope, sort: Sort) -> str:
    """For a place where another operand fixes the type, so that this one may need widening."""
    if sort.kind == "float" and scope.chance(0.2):
        return expression(scope, LEVEL if sort.is_open else INT)
    if sort.is_open and sort.kind in ("vertex", "int", "float") and scope.chance(0.3):
        return scope.pick("inf", "inf", "(-inf)")
    if sort.kind == "tuple" and scope.chance(0.3):
        return f"({', '.join(narrower(scope, part) for part in sort.parts)})"
    return "[]" if sort.kind == "list" and scope.chance(0.2) else expression(scope, sort)


@rule(1.5, "int float", leaf=True)
def literal(scope: Scope, sort: Sort) -> str:
    return number(scope, sort)


@rule(0.1, "bool", leaf=True)
def truth(scope: Scope, sort: Sort) -> str:
    return scope.pick("true", "false")


@rule(0.2, "int", leaf=True)
def vertex_count(scope: Scope, sort: Sort) -> str:
    return "size(V)"


@rule(1, "int", "iteration", leaf=True)
def iteration(scope: Scope, sort: Sort) -> str | None:
    return "iteration" if scope.loops > 0 else None


@rule(1.5, "bool int float", "random", leaf=True)
def draw(scope: Scope, sort: Sort) -> str | None:
    if scope.repeatable:
        return None
    forms = {BOOL: "(random() < 0.4)", FLOAT: "(floor(random() * 16) / 4)", REAL: "random()"}
    return forms.get(sort, "floor(random() * 6)")


@rule(1, "int", "integer ids")
def id_as_int(scope: Scope, sort: Sort) -> str:
    return f"({expression(scope, VERTEX)} % {scope.between(2, 9)})"


@rule(2.5)
def choice(scope: Scope, sort: Sort) -> str:
    first = expression(scope, sort)
    arms = [first, unlike(first, lambda: narrower(scope, sort))]
    scope.draft.dice.shuffle(arms)
    return f"({expression(scope, BOOL)} ? {arms[0]} : {arms[1]})"


@rule(1.5)
def extreme(scope: Scope, sort: Sort) -> str:
    return f"{scope.pick('min', 'max')}({', '.join(pair(scope, sort))})"


@rule(6, "bool", leaf=True)
def comparison(scope: Scope, sort: Sort) -> str:
    compared = scope.familiar_sort() if scope.depth >= 0 else scope.pick(INT, INT, VERTEX)
    left = expression(scope, compared)
    right = unlike(left, lambda: narrower(scope, compared))
    if left == right:
        left, right = expression(scope.at_depth(0), INT), str(scope.between(1, 9))
    elif compared.kind == "vertex" and scope.has("integer ids") and scope.chance(0.15):
        right = expression(scope, LEVEL)
    return f"({left} {scope.pick('==', '!=', '<', '<=', '>', '>=')} {right})"


@rule(3, "bool")
def logic(scope: Scope, sort: Sort) -> str:
    operator = scope.pick("&&", "&&", "||", "||", "&", "|", "^")
    negation = scope.pick("", "", "!")
    return f"({negation}{expression(scope, BOOL)} {operator} {expression(scope, BOOL)})"


@rule(2.5, "int float")
def offset(scope: Scope, sort: Sort) -> str:
    return f"({expression(scope, sort)} {scope.pick('+', '+', '-')} {small(scope, sort)})"


@rule(2.5, "int float")
def arithmetic(scope: Scope, sort: Sort) -> str:
    left = expression(scope, replace(sort, is_open=False))
    if scope.chance(0.3):
        return shrunk(scope, f"({left} * {small(scope, INT)})", sort.kind)
    right = expression(scope, replace(sort, is_open=False))
    return shrunk(scope, f"({left} {scope.pick('+', '-')} {right})", sort.kind)


@rule(0.7, "int float")
def sign(scope: Scope, sort: Sort) -> str:
    return scope.pick("(-{})", "abs({})").format(expression(scope, sort))


@rule(3, "int", "extern")
def call(scope: Scope, sort: Sort) -> str:
    return f"llabs({expression(scope, INT)})"


@rule(1, "int")
def division(scope: Scope, sort: Sort) -> str:
    divisor = small(scope, INT)
    divisor = divisor if scope.slips(0.3) else f"(abs({divisor}) + 1)"
    return scope.pick("div({}, {})", "({} % {})").format(expression(scope, INT), divisor)


@rule(0.7, "int")
def bits(scope: Scope, sort: Sort) -> str:
    shift = f"({{}} << {scope.pick(60, 62, 64)})" if scope.slips(0.5) else "(({} << 2) & 31)"
    form = scope.pick("({} & {})", "({} | {})", "({} ^ {})", "(~{})", "({} >> 1)", shift)
    return form.format(expression(scope, INT), small(scope, INT))


@rule(1, "int")
def made_finite(scope: Scope, sort: Sort) -> str:
    if scope.has("floats") and scope.chance(0.5):
        return f"floor({clamped(scope, expression(scope, REAL))})"
    return clamped(scope, expression(scope, LEVEL))


@rule(2, "float")
def quarters(scope: Scope, sort: Sort) -> str:
    return f"({expression(scope, LEVEL if sort.is_open else INT)} / {scope.pick(1, 2, 4)})"


@rule(5, "float")
def inexact(scope: Scope, sort: Sort) -> str | None:
    if not sort.is_open:
        return None
    safe = ("sqrt(abs({0}))", "log(abs({0}))", "exp(min({0}, 3))", "({0} / (abs({1}) + 3))",
            "pow(min(abs({0}), 4), {1})")
    unsafe = ("sqrt({0})", "({1} / {1})", "({0} * {1})", "exp(300 * {0})")
    form = scope.pick(*(unsafe if scope.slips(0.3) else safe))
    return form.format(expression(scope, REAL), small(scope, FLOAT))


@rule(1, "vertex")
def pointer_or_else(scope: Scope, sort: Sort) -> str:
    low, high = pair(scope, VERTEX)
    return f"min(max({expression(scope, POINTER)}, {low}), {high})"


@rule(4, "tuple", leaf=True)
def tuple_literal(scope: Scope, sort: Sort) -> str:
    return f"({', '.join(expression(scope, part) for part in sort.parts)})"


@rule(3, "edge", leaf=True)
def edge(scope: Scope, sort: Sort) -> str:
    return f"edge({expression(scope, VERTEX)}, {small(scope, FLOAT)})"


@rule(0.5, "vertex float", "lists")
def edge_member(scope: Scope, sort: Sort) -> str:
    member = "id" if sort.kind == "vertex" else "w"
    return f"{expression(scope, replace(EDGE, is_open=sort.is_open))}.{member}"


@rule(2, "list", leaf=True)
def list_literal(scope: Scope, sort: Sort) -> str:
    return f"[{', '.join(expression(scope, sort.item) for _ in range(scope.between(1, 2)))}]"


@rule(4, "list")
def list_function(scope: Scope, sort: Sort) -> str:
    items = expression(scope, sort)
    if scope.chance(0.3):
        return f"({items} ++ {list_literal(scope, sort)})"
    if scope.chance(0.3):
        return f"common({items}, {expression(scope, sort)})"
    return f"{scope.pick('sort', 'distinct')}({items})"


@rule(2, "list")
def integers(scope: Scope, sort: Sort) -> str | None:
    return f"range({number(scope, INT)}, {small(scope, INT)})" if sort.item.kind == "int" else None


def some_list(scope: Scope) -> Sort:
    known = [each.sort for each in scope.fields + scope.variables if each.sort.kind == "list"]
    return scope.recent([list_of(scope.any_sort(1)), EDGES, *known])


@rule(2, "int", "lists")
def size(scope: Scope, sort: Sort) -> str:
    listed = some_list(scope)
    form = scope.pick("size({0})", "size({0})", "size({0} ++ {1})", "size(common({0}, {1}))")
    return form.format(expression(scope, listed), expression(scope, listed))


@rule(2, "bool", "lists")
def contains(scope: Scope, sort: Sort) -> str:
    listed = some_list(scope)
    sought = VERTEX if listed == EDGES and scope.chance(0.7) else listed.item
    return f"contains({expression(scope, listed)}, {expression(scope, sought)})"


@rule(0.7, "bool int float vertex edge tuple", "lists")
def indexed(scope: Scope, sort: Sort) -> str:
    items, at = expression(replace(scope, repeatable=True), list_of(sort)), scope.between(0, 2)
    if scope.slips(0.3):
        return f"{items}[{at}]"
    return f"(size({items}) > {at} ? {items}[{at}] : {expression(scope, sort)})"

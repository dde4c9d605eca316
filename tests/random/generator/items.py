"""Draws a program's items, a section at a time.

A section makes fields of its own and seldom writes older ones, so a wrong value from any section
tends to last until the results.
"""

from collections.abc import Callable
from dataclasses import replace

from generator.grammar import expression
from generator.monotone import monotone_loop
from generator.reductions import reduction
from generator.scope import Lines, Named, Scope, indented, step
from generator.sorts import BOOL, INT, POINTER, VERTEX, opened
from generator.statements import ONE_WAY, Writer, mutation, operators_for

Drawn = tuple[Lines, Scope]
MOST_LOOPS = 3


def first_value(scope: Scope, field: Named) -> str:
    if field.sort == VERTEX and scope.chance(0.6):
        reducer, join = scope.pick(("minimum", "min"), ("maximum", "max"))
        return f"{join}(v, {reducer} [e.id | e <- Nbr[v], Lot[e.id] > {scope.between(0, 6)}])"
    if field.sort == POINTER and scope.chance(0.6):
        return f"minimum [e.id | e <- {scope.pick('In', 'Out')}[v], Lot[e.id] > 3]"
    return expression(scope.at_depth(2), field.sort)


def new_fields(scope: Scope, count: int) -> tuple[Lines, list[Named]]:
    """A step that gives them their types. A stopped vertex keeps the defaults."""
    sorts = [scope.field_sort() for _ in range(count)]
    if scope.draft.has_stopped:
        sorts = [sort if sort.kind in ("int", "float") else opened(sort) for sort in sorts]
    fields = [scope.fresh("F", sort) for sort in sorts]
    scope.draft.outputs += [field.text for field in fields]
    inside = scope.running("v")
    return step([f"local {each.text}[v] := {first_value(inside, each)}" for each in fields]), fields


def whole_graph_let(scope: Scope) -> Drawn:
    named = scope.fresh("g", scope.familiar_sort())
    value = (reduction if scope.chance(0.7) else expression)(scope.at_depth(2), named.sort)
    scope.draft.outputs.append(named.text)
    return [f"let {named.text} = {value}"], replace(scope, globals=(*scope.globals, named))


def stop(scope: Scope) -> Lines:
    scope.draft.has_stopped = True
    condition = expression(scope.running("v").at_depth(2), BOOL)
    return [f"stop v where {condition} && Lot[v] % {scope.between(3, 6)} == 1"]


def interlude(scope: Scope) -> Drawn:
    """What may come between two steps."""
    lines: Lines = []
    while scope.has("aggregates") and scope.chance(0.25):
        more, scope = whole_graph_let(scope)
        lines += more
    if scope.has("stop") and scope.chance(0.2):
        lines += stop(scope)
    if scope.has("mutation") and scope.chance(0.25):
        lines += step(mutation(scope.running("v")))
    return lines, scope


def free_steps(scope: Scope, fields: list[Named], habits: dict[Named, str]) -> Drawn:
    lines: Lines = []
    for _ in range(scope.pick(1, 1, 2)):
        before, scope = interlude(scope)
        older = [each for each in scope.fields if each.text[0] == "F" and scope.chance(0.1)]
        body = Writer(older + fields, habits).block(scope.running("v"), scope.between(1, 2))
        if scope.has("mutation") and scope.chance(0.1):
            body += mutation(scope.running("v"))
        lines += before + step(body)
    return lines, scope


def plain_section(scope: Scope) -> Drawn:
    start, fields = new_fields(scope, scope.between(1, 3))
    lines, scope = free_steps(scope.with_fields(*fields), fields, {})
    return start + lines, scope


def until(scope: Scope, fields: list[Named], most: int) -> str:
    """Always with a cap on the iterations."""
    watched = scope.draft.dice.sample(fields, scope.between(1, len(fields)))
    fix = f"fix[{', '.join(field.text for field in watched)}]"
    other = expression(scope.at_depth(2), BOOL)
    early = scope.weighted({
        "": 3, f"{fix} || ": 4, f"({fix} && iteration > {most // 2}) || ": 2,
        f"({fix} && {other}) || ": 1, f"({other} && iteration > 2) || ": 1,
    })
    return f"until {early}iteration >= {most}"


def closed_loop(outer: Scope, body: Lines, inner: Scope, fields: list[Named], most: int) -> Drawn:
    if inner.loops < MOST_LOOPS and inner.chance(0.25 / inner.loops):
        nested, inner = inner_loop(inner, fields)
        body, most = body + nested, min(most, 4)
    after, inner = interlude(inner)
    last = until(inner, fields, max(2, most // inner.loops))
    return ["do", *indented(body + after), last], replace(inner, loops=outer.loops)


def inner_loop(scope: Scope, fields: list[Named]) -> Drawn:
    """It starts afresh each time, or carries on with the fields of the loop around it."""
    if scope.chance(0.4):
        return busy_loop(scope, fields)
    return scope.pick(monotone_loop, busy_section, quiet_section)(scope)


def busy_loop(scope: Scope, fields: list[Named]) -> Drawn:
    """Any field may feed any other. Those that move one way tend to settle."""
    habits = {}
    if scope.chance(0.5):
        habits = {
            field: scope.pick(*(each for each in operators_for(field.sort)
                                if each in (*ONE_WAY, "|=", "&=")))
            for field in fields
        }
    inner = replace(scope, loops=scope.loops + 1)
    if inner.loops < MOST_LOOPS and scope.chance(0.08):
        first, inner = busy_loop(inner, fields)
    else:
        first = []
    body, inner = free_steps(inner, fields, habits)
    return closed_loop(scope, first + body, inner, fields, scope.between(3, 4 if first else 12))


def busy_section(scope: Scope) -> Drawn:
    start, fields = new_fields(scope, scope.between(1, 3))
    loop, scope = busy_loop(scope.with_fields(*fields), fields)
    return start + loop, scope


def disturbance(scope: Scope, fields: list[Named]) -> tuple[Lines, Lines]:
    """A step for before a loop, and a body that changes `fields` at a few vertices each time."""
    clock = scope.fresh("T", INT).text
    change = indented(Writer(fields).block(scope.running("v").at_depth(2), scope.between(1, 2), 0))
    alarm = f"floor(random() * {scope.pick(12, 40, 150)})"
    start, body = scope.pick(
        (alarm, [f"if ({clock}[v] == iteration || {clock}[v] + 3 == iteration)", *change]),
        (f"(random() < {scope.pick(0.05, 0.2)} ? Lot[v] : 0)",
         [f"if ({clock}[v] > 0)", f"  local {clock}[v] -= 1", *change]),
        ("(v == source ? 1 : 0)",
         [f"if ({clock}[v] == 1)", f"  local {clock}[v] := 2", *change,
          f"else if ({clock}[v] == 0 && or [{clock}[e.id] == 1 | e <- Nbr[v]])",
          f"  local {clock}[v] := 1"]),
    )
    return step([f"local {clock}[v] := {start}"]), body


def quiet_section(scope: Scope) -> Drawn:
    """A few values rise and fall, and fields that do not feed back follow them."""
    start, moving = new_fields(scope, scope.between(1, 2))
    more, following = new_fields(scope, scope.between(1, 3))
    inner = replace(scope.with_fields(*moving), loops=scope.loops + 1)
    clock, change = disturbance(inner, moving)
    body = step(change)
    for field in following:
        between, inner = interlude(inner)
        follow = Writer([field]).block(inner.running("v"), 1, 1)
        if inner.chance(0.6):
            follow = [f"local {field.text}[v] := {reduction(inner.running('v'), field.sort)}"]
        joins = not between and inner.chance(0.4)
        body = body[:-1] + step(follow)[1:] if joins else body + between + step(follow)
        inner = inner.with_fields(field)
    loop, scope = closed_loop(scope, body, inner, moving + following, scope.between(6, 20))
    return start + more + clock + loop, scope


def pointer_jumping(scope: Scope) -> Drawn:
    """Trees that hook and flatten, so that chain reads stand while their answers change."""
    if scope.draft.has_stopped:
        return plain_section(scope)
    parent, load = scope.fresh("F", VERTEX), scope.fresh("F", INT)
    scope.draft.outputs += [parent.text, load.text]
    scope = scope.with_fields(parent, load)
    inner, up = replace(scope, loops=scope.loops + 1), f"{parent.text}[v]"
    below = "maximum [e.id | e <- Nbr[v], e.id < v]"
    start = [f"local {up} := ({below} == -inf ? v : {below})", f"local {load.text}[v] := Lot[v]"]
    body = [f"local {up} {scope.pick(':=', '<?=')} {parent.text}[{up}]"]
    if scope.chance(0.5):
        least = f"minimum [{parent.text}[e.id] | e <- Nbr[v]]"
        body += [f"if ({parent.text}[{up}] == {up})", f"  remote {parent.text}[{up}] <?= {least}"]
    body += scope.pick(
        [f"if ({parent.text}[{up}] != {up})", f"  local {load.text}[v] += {load.text}[{up}] % 5"],
        Writer([load]).block(inner.running("v").at_depth(2), 1),
    )
    loop, scope = closed_loop(scope, step(body), inner, [parent, load], 12)
    return step(start) + loop, scope


def rounding_section(scope: Scope) -> Drawn:
    """Float sums that do depend on their order. Nothing else may see them."""
    rank, edges = scope.fresh("R", INT).text, scope.pick("In", "Out", "Nbr")
    scope.draft.outputs.append(rank)
    share = f"{rank}[e.id] / (1 + size(Nbr[e.id]))"
    lost = scope.pick("0.15", f"sum [{rank}[u] | u <- V, Lot[u] < 3] / (1 + size(V))")
    body = step([f"local {rank}[v] := {lost} + 0.85 * sum [{share} | e <- {edges}[v]]"])
    start = step([f"local {rank}[v] := 1 / (1 + Lot[v])"])
    return [*start, "do", *indented(body), f"until iteration >= {scope.between(2, 9)}"], scope


SECTIONS: dict[Callable[[Scope], Drawn], float] = {
    plain_section: 3, busy_section: 4, quiet_section: 5, monotone_loop: 5, pointer_jumping: 1.2,
    rounding_section: 0.8,
}


def sections(scope: Scope, count: int) -> Lines:
    lines: Lines = []
    for _ in range(count):
        section, scope = scope.weighted(SECTIONS)(scope)
        between, scope = interlude(scope)
        lines += section + between
    return lines

"""Draws what a monotone loop computes: which values spread along edges, and how they change.

Values move one way through a bounded set, so each problem has an end in any spelling.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

from generator.scope import Scope
from generator.sorts import BOOL, INT, LEVEL, POINTER, REAL, Sort, tuple_of


@dataclass(frozen=True)
class Order:
    reducer: str
    operator: str
    better: str
    join: str
    worst: str


FALLING = Order("minimum", "<?=", "<", "min({}, {})", "inf")
RISING = Order("maximum", ">?=", ">", "max({}, {})", "-inf")
ANY = Order("or", "|=", ">", "({} || {})", "false")
ALL = Order("and", "&=", "<", "({} && {})", "true")


@dataclass(frozen=True)
class Problem:
    """In `term` and `guard`, {x} is the sender's value, and {s} and {r} are sender and receiver."""

    sort: Sort
    order: Order
    start: str
    term: str
    guard: str | None = None
    adds_weights: bool = False


def is_seed(scope: Scope) -> str:
    return scope.pick("v == source", "v == source", "Lot[v] == 3", "Lot[v] < 4")


def labels(scope: Scope) -> Problem:
    order = scope.pick(FALLING, FALLING, RISING)
    sort, start = scope.pick((POINTER, "v"), (POINTER, "v"), (LEVEL, "Lot[v]"), (REAL, "random()"))
    if scope.chance(0.3):
        start = f"({is_seed(scope)} ? {start} : {order.worst})"
    return Problem(sort, order, start, "{x}")


def hops(scope: Scope) -> Problem:
    start = scope.pick("0", "0", "Lot[v]", "-Lot[v]")
    stride = scope.pick("1", "1", "1", "2", "0", "Lot[{r}]", "Lot[{s}]", "stride")
    if scope.chance(0.2):
        return Problem(LEVEL, RISING, f"({is_seed(scope)} ? {start} : -inf)", "{x} - " + stride)
    term = scope.pick("{x} + " + stride, stride + " + {x}")
    return Problem(LEVEL, FALLING, f"({is_seed(scope)} ? {start} : inf)", term)


def distances(scope: Scope) -> Problem:
    start = f"({is_seed(scope)} ? {scope.pick('0.0', '0.0', 'Lot[v] / 4')} : inf)"
    term = scope.pick("{x} + e.w", "{x} + e.w", "e.w + {x}", "{x} + 2 * e.w", "{x} + e.w / 3")
    return Problem(REAL, FALLING, start, term, adds_weights=True)


def bottlenecks(scope: Scope) -> Problem:
    if scope.chance(0.3):
        return Problem(REAL, FALLING, f"({is_seed(scope)} ? 0.0 : inf)", "max({x}, e.w)")
    if scope.chance(0.3):
        return Problem(REAL, RISING, f"({is_seed(scope)} ? 1.0 : 0)", "{x} * (1 / (1 + abs(e.w)))")
    start = f"({is_seed(scope)} ? inf : {scope.pick('0.0', '-9.0')})"
    return Problem(REAL, RISING, start, scope.pick("min({x}, e.w)", "min(e.w, {x})"))


def reachability(scope: Scope) -> Problem:
    if scope.chance(0.6):
        return Problem(BOOL, ANY, is_seed(scope), scope.pick("{x}", "{x}", "({x} && Lot[{r}] > 2)"))
    return Problem(BOOL, ALL, f"!({is_seed(scope)})", scope.pick("{x}", "({x} || Lot[{s}] < 3)"))


def paths(scope: Scope) -> Problem:
    """A distance with the predecessor, or with the seed that it is measured from."""
    sort, zero, stride = scope.pick((LEVEL, "0", "1"), (REAL, "0.0", "e.w"))
    lead = scope.pick(*["{x}.0 + " + stride] * 3, f"max({{x}}.0, {stride})", "{x}.0")
    term = f"({lead}, {scope.pick('{s}', '{s}', '{x}.1')})"
    start = f"({is_seed(scope)} ? ({zero}, v) : (inf, inf))"
    return Problem(tuple_of(sort, POINTER), FALLING, start, term, adds_weights=sort == REAL)


def arbitrary_term(scope: Scope, depth: int) -> str:
    """Finite where {x} is, and as likely to be monotone in it as not."""
    if depth == 0:
        return "{x}"
    other = scope.pick("1", "2", "5", "(-1)", "Lot[{s}]", "Lot[{r}]", "(Lot[{r}] - 4)", "{own}")
    inner = arbitrary_term(scope, depth - 1)
    return scope.pick(
        "(@ + #)", "(@ + #)", "(@ - #)", "(# - @)", "min(@, #)", "max(@, #)", "(@ * #)", "abs(@)",
        "div(@, 2)", "(@ % 7)", "(-@)", "({x} > # ? @ : 9)", "({x} < # ? @ : 30)", "(@ + {x})",
        "(Lot[{s}] > 7 ? @ : #)", "(@ ^ #)",
    ).replace("#", other).replace("@", inner)


def arbitrary(scope: Scope) -> Problem:
    term = arbitrary_term(scope, scope.between(1, 2))
    order, bounded = scope.pick((FALLING, f"max({term}, -9)"), (RISING, f"min({term}, 40)"))
    guard = scope.pick(None, None, "{x} > 3", "{x} < 12", "{x} != 4", "{x} < {own}", "{x} % 2 == 0")
    return Problem(INT, order, scope.pick("Lot[v]", "2 * Lot[v] + 3"), bounded, guard)


def steady_guard(scope: Scope) -> str:
    """Of what the loop does not change."""
    return scope.pick(
        "Lot[{s}] > 2", "Lot[{r}] != 5", "Lot[{s}] % 2 == Lot[{r}] % 2", "{s} < {r}", "e.w < 3",
        "{s} != {r}", "Lot[{s}] <= Lot[{r}] + 6",
    )


def plain(scope: Scope) -> Problem:
    """Those that have kernels of their own."""
    seed, stride = is_seed(scope), scope.pick("1", "stride")
    return scope.pick(
        Problem(LEVEL, FALLING, f"({seed} ? 0 : inf)", "{x} + " + stride),
        Problem(REAL, FALLING, f"({seed} ? 0.0 : inf)", "{x} + e.w", adds_weights=True),
        Problem(BOOL, ANY, seed, "{x}"),
        labels(scope),
    )


def draw_problem(scope: Scope) -> Problem:
    if scope.chance(0.3):
        return plain(scope)
    kinds: dict[Callable[[Scope], Problem], float] = {
        labels: 4, hops: 3, distances: 3, bottlenecks: 2, reachability: 2, paths: 2, arbitrary: 4,
    }
    problem = scope.weighted(kinds)(scope)
    if problem.guard is None and scope.chance(0.3):
        return replace(problem, guard=steady_guard(scope))
    if problem.guard is None and scope.chance(0.1):
        return replace(problem, guard=f"{problem.term} {problem.order.better} {{own}}")
    if problem.guard is None and problem.sort in (LEVEL, REAL) and scope.chance(0.2):
        return replace(problem, guard=scope.pick("{x} != inf", "{x} < 6", "{x} > 1", "{own} > 4"))
    return problem

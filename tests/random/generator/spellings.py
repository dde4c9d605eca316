"""The ways to write one problem as the body of a step. Not all of them mean the same."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from generator.problems import Problem
from generator.scope import Lines, Scope, indented
from generator.sorts import BOOL, INT

REVERSE = {"In": "Out", "Out": "In", "Nbr": "Nbr"}


@dataclass(frozen=True)
class Spelling:
    """`second` is a field that holds a pair's second member, where `field` has only the first."""

    scope: Scope
    problem: Problem
    edges: str
    field: str
    flag: str
    second: str | None = None

    def value(self, at: str) -> str:
        first = f"{self.field}[{at}]"
        return first if self.second is None else f"({first}, {self.second}[{at}])"

    def fill(self, form: str, sender: str = "e.id", receiver: str = "v") -> str:
        if self.second is not None:
            form = form.replace("{x}.0", self.field + "[{s}]")
            form = form.replace("{x}.1", self.second + "[{s}]")
        return form.format(x=self.value(sender), own=self.value(receiver), s=sender, r=receiver)

    def pulled(self, *guards: str, edges: str | None = None) -> str:
        problem = self.problem
        tail = "".join(f", {guard}" for guard in (*guards, problem.guard) if guard)
        edges = edges or f"{self.edges}[v]"
        return self.fill(f"{problem.order.reducer} [{problem.term} | e <- {edges}{tail}]")

    def taking(self, offer: str) -> Lines:
        return [f"local {self.field}[v] {self.problem.order.operator} {offer}"]

    def improves(self, offer: str, held: str, strictly: bool = True) -> str:
        better = self.problem.order.better
        worse = "<" if better == ">" else ">"
        tie = "" if strictly else "="
        return self.scope.pick(f"{offer} {better}{tie} {held}", f"{held} {worse}{tie} {offer}")

    def along_edges(self, edges: str, write: str, sender: str, receiver: str) -> Lines:
        problem = self.problem
        lines = [f"{write} {self.field}[{receiver}] {problem.order.operator} {problem.term}"]
        if problem.sort == BOOL and self.scope.chance(0.4):
            best, negation = ("true", "") if problem.order.worst == "false" else ("false", "!")
            operator = ":=" if write == "local" else problem.order.operator
            lines = [f"if ({negation}{problem.term})",
                     f"  {write} {self.field}[{receiver}] {operator} {best}"]
        if problem.guard is not None:
            lines = [f"if ({problem.guard})", *indented(lines)]
        lines = [self.fill(line, sender, receiver) for line in lines]
        return [f"for (e <- {edges}[v])", *indented(lines)]


def accumulated(it: Spelling) -> Lines:
    return it.taking(it.pulled())


def joined(it: Spelling) -> Lines:
    operands = [it.value("v"), it.pulled()]
    it.scope.draft.dice.shuffle(operands)
    best = it.problem.order.join.format(*operands)
    if it.scope.chance(0.3):
        return [f"let m = {best}", f"if (m != {it.field}[v])", f"  local {it.field}[v] := m"]
    return [f"local {it.field}[v] := {best}"]


def if_better(it: Spelling, *guards: str, strictly: bool = True) -> Lines:
    """More lines may follow in the block of its `if`."""
    if it.second is not None:
        whole = it.scope.chance(0.5)
        test = it.improves("(m, n)", it.value("v")) if whole else it.improves("m", f"{it.field}[v]")
        return [f"let (m, n) = {it.pulled(*guards)}", f"if ({test})",
                f"  local {it.field}[v] := m", f"  local {it.second}[v] := n"]
    test = it.improves("m", it.value("v"), strictly)
    if it.problem.sort.kind in ("int", "float") and it.scope.chance(0.2):
        test += it.scope.pick(" && m < 9", " && m > 1", " && Lot[v] != 7", " && m != 3")
    return [f"let m = {it.pulled(*guards)}", f"if ({test})", f"  local {it.field}[v] := m"]


def tested(it: Spelling) -> Lines:
    return if_better(it, strictly=it.scope.chance(0.8))


def chosen(it: Spelling) -> Lines:
    own = it.value("v")
    choice = it.scope.pick(f"{it.improves(own, 'm', False)} ? {own} : m",
                           f"{it.improves('m', own)} ? m : {own}")
    return [f"let m = {it.pulled()}", f"local {own} := ({choice})"]


def flagged(it: Spelling) -> Lines:
    """Only vertices that have just improved make offers."""
    flag, update = f"local {it.flag}[v] :=", if_better(it, f"{it.flag}[e.id]")
    return it.scope.pick(
        [f"{flag} false", *update, f"  {flag} true"],
        [*update, f"  {flag} true", "else", f"  {flag} false"],
        [*update, f"{flag} {update[1].removeprefix('if ')}"],
        [f"{flag} false", *update, f"  {flag} Lot[v] > 1"],
    )


def gathered(it: Spelling) -> Lines:
    return it.along_edges(it.edges, "local", "e.id", "v")


def pushed(it: Spelling) -> Lines:
    return it.along_edges(REVERSE[it.edges], "remote", "v", "e.id")


def both_ways(it: Spelling) -> Lines:
    if it.scope.chance(0.3):
        return it.taking(it.pulled(edges="In[v] ++ Out[v]"))
    first, second = (it.scope.pick(accumulated, pushed, gathered) for _ in range(2))
    return first(it) + second(replace(it, edges=REVERSE[it.edges]))


def applied_afterwards(it: Spelling) -> Lines:
    """As in `minimum [D[e.id] | ...] + 1`."""
    term, sort = it.problem.term, it.problem.sort
    if "{s}" in term or "e.w" in term or sort == INT or sort.kind == "tuple":
        return accumulated(it)
    bare = replace(it, problem=replace(it.problem, term="{x}"))
    return it.taking(it.fill(term.replace("{x}", bare.pulled())))


def first_visit(it: Spelling) -> Lines:
    """The first offer stands, which is the best one only in some problems."""
    worst = "(inf, inf)" if it.problem.sort.kind == "tuple" else it.problem.order.worst
    return [f"if ({it.field}[v] == {worst})", f"  local {it.field}[v] := {it.pulled()}"]


SPELLINGS: dict[Callable[[Spelling], Lines], float] = {
    accumulated: 3, joined: 2, tested: 3, chosen: 1, flagged: 3, gathered: 1.5, pushed: 3,
    both_ways: 2, applied_afterwards: 1, first_visit: 1,
}

"""Each stated limit of the language: a program at it works, and one past it is refused."""

import pytest

import harness


def step(*statements: str) -> str:
    return "for v in V\n" + "".join(f" {statement}\n" for statement in statements) + "end\n"


def value(expression: str) -> str:
    return step(f"local A[v] := {expression}")


def series(item: str, count: int) -> str:
    return ",".join([item] * count)


def padded(size: int) -> str:
    program = value("1")
    lines, rest = divmod(size - len(program), 1000)
    return program + ("#" * 999 + "\n") * lines + "#" * rest


def tokens(count: int) -> str:
    lets, signs = divmod(count, 4)
    return "let x = 1\n" * (lets - 1) + f"let x = {'-' * signs}1\n"


def nested_ifs(depth: int) -> str:
    heads = [" " * level + "if (true)" for level in range(depth - 1)]
    return step(*heads, " " * depth + "local A[v] := 1")


def else_ifs(depth: int) -> str:
    arms = ["else if (v == v)", " local A[v] := 1"] * (depth - 2)
    return step("if (true)", " local A[v] := 1", *arms)


def nested_loops(depth: int) -> str:
    heads = "".join(" " * level + "do\n" for level in range(depth))
    tails = "".join(" " * level + "until true\n" for level in reversed(range(depth)))
    return heads + " " * depth + "let x = 1\n" + tails


def chain(length: int) -> str:
    return step("local P[v] := v") + value("P[" * length + "v" + "]" * length)


def wide_type(size: int) -> str:
    whole, rest = divmod(size - 1, 51)
    return value("(" + ",".join([f"({series('1', 50)})"] * whole + ["1"] * rest) + ")")


def backward_types(rounds: int) -> str:
    """Each pass carries the type one field further up."""
    copies = [f"local F{i}[v] := F{i + 1}[v]" for i in range(rounds - 1)]
    return step(*copies, f"local F{rounds - 1}[v] := true")


def doubling_lets(levels: int) -> str:
    lets = [f"let x{i + 1} = x{i} + x{i}" for i in range(levels)]
    return step("let x0 = 1", *lets, f"local A[v] := sum [x{levels} | u <- V]")


TOO_DEEP = "nests more than 1200 levels"
BLOCKS = "blocks nest more than 100 deep"
LIMITS = {
    "bytes": (padded, 1 << 20, "larger than 1048576 bytes"),
    "tokens": (tokens, 100_000, "more than 100000 tokens"),
    "line": (lambda n: value("1") + "#" * n, 65_536, "longer than 65536 bytes"),
    "name": (lambda n: f"let {'x' * n} = 1\n", 128, "longer than 128 bytes"),
    "ifs": (nested_ifs, 100, BLOCKS),
    "else_ifs": (else_ifs, 100, BLOCKS),
    "loops": (nested_loops, 100, BLOCKS),
    "brackets": (lambda n: value("(" * n + "1" + ")" * n), 1200, TOO_DEEP),
    "operators": (lambda n: value("1" + "+1" * n), 1200, TOO_DEEP),
    "prefixes": (lambda n: value("!" * n + "true"), 1200, TOO_DEEP),
    "choices": (lambda n: value("false?0:" * n + "1"), 1200, TOO_DEEP),
    "clauses": (lambda n: value(f"[1|x<-Nbr[v],{series('true', n - 3)}]"), 1200, TOO_DEEP),
    "chain": (chain, 1200, TOO_DEEP),
    "tuple": (lambda n: value(f"({series('1', n)})"), 64, "more than 64 items"),
    "type_depth": (lambda n: value("[" * n + "1" + "]" * n), 16, "nests more than 16 deep"),
    "declared_depth": (
        lambda n: f"param p: {'[' * n}int{']' * n} = []\nlet x = p\n", 16, "more than 16 deep"
    ),
    "type_size": (wide_type, 256, "more than 256 parts"),
    "inference": (backward_types, 199, "not settled after 200 passes"),
    "copies": (doubling_lets, 14, "too large to repeat"),
}


@pytest.mark.sanitize
@pytest.mark.parametrize("name", LIMITS)
def test_limit(name, tmp_path):
    make, limit, message = LIMITS[name]
    graph = harness.write_graph(tmp_path / "graph.txt", [(1, 2)])
    assert list(harness.interpret(harness.source(make(limit)), graph).table) == [1, 2]
    refusal = harness.palgolc("--check", harness.source(make(limit + 1)), status=1).stderr
    assert message in refusal and refusal.count("error: ") == 1
    assert len(refusal) < 1000


@pytest.mark.sanitize
@pytest.mark.parametrize("opener", ["(", "[", "-", "A[", "f(", "1?1:", "[1|(", "1+("])
def test_far_past_the_nesting_limit(opener):
    program = harness.source(value("(\n" + (opener * 1000 + "\n") * 20))
    assert harness.palgolc("--check", program, status=1).stderr.count("error: ") == 1


@pytest.mark.parametrize("name", ["ifs", "else_ifs", "loops", "operators", "choices", "tuple"])
def test_a_job_can_be_built_at_the_limit(name, tmp_path):
    make, limit, _ = LIMITS[name]
    program = harness.source(make(limit))
    graph = harness.write_graph(tmp_path / "graph.txt", [(1, 2)])
    assert harness.run(program, graph).stdout == harness.interpret(program, graph).stdout

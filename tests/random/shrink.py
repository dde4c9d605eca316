"""Makes a failing case smaller for as long as it fails in the same way.

It works on text and knows little of the language. A smaller program that is no longer valid is
refused by the compiler, which counts as failing in another way.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from trial import Bench, Case, Disagreement

Edits = Callable[[Case], Iterator[Case]]


def simpler_launches(case: Case) -> Iterator[Case]:
    if case.launch.cut_after is not None:
        yield replace(case, launch=replace(case.launch, cut_after=None))
    for ranks in range(1, case.launch.ranks):
        yield replace(case, launch=replace(case.launch, ranks=ranks))


def fewer_edges(case: Case) -> Iterator[Case]:
    edges = case.graph.edges
    for width in (len(edges) // 2, len(edges) // 4, len(edges) // 8, 1 * (len(edges) < 24)):
        for at in range(0, len(edges) if width else 0, width or 1):
            yield replace(case, graph=replace(case.graph, edges=edges[:at] + edges[at + width:]))


def fewer_vertices(case: Case) -> Iterator[Case]:
    if case.graph.vertices:
        given: list[str] | None = None if case.graph.given is None else []
        yield replace(case, graph=replace(case.graph, vertices=[], given=given))


def indent_of(line: str) -> int:
    return len(line) - len(line.lstrip())


def block_end(lines: list[str], at: int) -> int:
    end = at + 1
    while end < len(lines) and indent_of(lines[end]) > indent_of(lines[at]):
        end += 1
    return end + (re.match(r"\s*(do\b|for \w+ in V)", lines[at]) is not None)


def with_lines(case: Case, lines: list[str]) -> Case:
    """Also drops the outputs that are no longer written."""
    text = "".join(line + "\n" for line in lines)

    def still_written(match: re.Match[str]) -> str:
        names = match[1].split(", ")
        kept = [name for name in names if re.search(rf"(local|remote|let) {name}\b", text)]
        return f"output {', '.join(kept)}"

    return replace(case, text=re.sub(r"^output (.*)", still_written, text, flags=re.MULTILINE))


def fewer_lines(case: Case) -> Iterator[Case]:
    """Outer blocks first, and from the end, since nothing earlier depends on what is there."""
    lines = case.text.splitlines()
    for at in sorted(range(len(lines)), key=lambda at: (indent_of(lines[at]), -at)):
        if not re.match(r"\s*(end|until|param|extern|input|output)\b", lines[at]):
            yield with_lines(case, lines[:at] + lines[block_end(lines, at):])


def bracket_spans(text: str) -> Iterator[tuple[int, int]]:
    opened = []
    for at, character in enumerate(text):
        if character in "([":
            opened.append(at - len(re.split(r"\W", text[max(0, at - 20):at])[-1]))
        elif character in ")]":
            yield opened.pop(), at + 1


def simpler_expressions(case: Case) -> Iterator[Case]:
    text = case.text
    spans = [(start, end) for start, end in bracket_spans(text) if end - start > 24]
    for start, end in sorted(spans, key=lambda span: span[0] - span[1]):
        for simple in ("Lot[v]", "true", "v", "1"):
            yield replace(case, text=text[:start] + simple + text[end:])


def shrink(failure: Disagreement, bench: Bench) -> Disagreement:
    passes: list[Edits] = [
        simpler_launches, fewer_lines, fewer_edges, fewer_vertices, simpler_expressions,
        fewer_lines, fewer_edges,
    ]
    for edits in passes:
        tried = 0
        candidates = list(edits(failure.case))
        while tried < len(candidates):
            try:
                bench.check(candidates[tried])
            except Disagreement as smaller:
                if smaller.kind == failure.kind:
                    failure = smaller
                    candidates = list(edits(failure.case))
                    continue
            tried += 1
    return failure

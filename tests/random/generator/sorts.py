"""A sort is a Palgol type together with a promise about the values.

The promises keep a program from faulting and its results exact. A closed sort holds no infinity,
so it may be read through, multiplied or summed. A closed float is a small multiple of 1/4, so its
sums are the same in any order. An open float may be anything, and is never summed.
"""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Sort:
    kind: str
    is_open: bool = False
    parts: tuple["Sort", ...] = ()

    @property
    def item(self) -> "Sort":
        return self.parts[0]


BOOL = Sort("bool")
VERTEX = Sort("vertex")
INT = Sort("int")
FLOAT = Sort("float")
EDGE = Sort("edge")
ID = Sort("id")  # an int that is some vertex's id


def tuple_of(*parts: Sort) -> Sort:
    return Sort("tuple", parts=parts)


def list_of(item: Sort) -> Sort:
    return Sort("list", parts=(item,))


def opened(sort: Sort) -> Sort:
    """Also holds the type's default, and its minimum and maximum over nothing."""
    if sort.kind == "tuple":
        return tuple_of(*map(opened, sort.parts))
    return sort if sort.kind in ("bool", "list") else replace(sort, is_open=True)


POINTER = opened(VERTEX)
LEVEL = opened(INT)
REAL = opened(FLOAT)
EDGES = list_of(EDGE)


def fits(sort: Sort, wanted: Sort) -> bool:
    """Whether the type is the same, and the promise at least as strong."""
    return (
        sort.kind == wanted.kind
        and sort.is_open <= wanted.is_open
        and len(sort.parts) == len(wanted.parts)
        and all(map(fits, sort.parts, wanted.parts))
    )


def holds_list(sort: Sort) -> bool:
    return sort.kind == "list" or any(map(holds_list, sort.parts))

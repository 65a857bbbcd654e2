"""Walks over the frame's graph, whose branches are the members."""

from collections.abc import Iterable


def neighbours(node_count: int, branches: Iterable[Iterable[int]]) -> list[list[int]]:
    adjacent: list[list[int]] = [[] for _ in range(node_count)]
    for start, end in branches:
        adjacent[start].append(end)
        adjacent[end].append(start)
    return adjacent


def levels(adjacent: list[list[int]], roots: Iterable[int]) -> list[list[int]]:
    """The nodes 0, 1, 2, ... branches away from the roots."""
    found, level = [], list(roots)
    seen = set(level)
    while level:
        found.append(level)
        level = list(dict.fromkeys(n for node in level for n in adjacent[node] if n not in seen))
        seen.update(level)
    return found


def connected_parts(adjacent: list[list[int]]) -> list[list[int]]:
    """Each part lists its nodes outwards from the first."""
    parts: list[list[int]] = []
    seen: set[int] = set()
    for node in range(len(adjacent)):
        if node not in seen:
            parts.append([n for level in levels(adjacent, [node]) for n in level])
            seen.update(parts[-1])
    return parts

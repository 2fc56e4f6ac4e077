"""Markdown tables on standard output, a row at a time, so that a long run shows its progress."""

from collections.abc import Iterable


def heading(*cells: object) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_table(headings: Iterable[object], rows: Iterable[Iterable[object]]) -> None:
    heading(*headings)
    for cells in rows:
        row(*cells)

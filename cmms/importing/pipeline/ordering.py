"""The order in which rows are taken, where one row depends on another."""

from typing import Any

from cmms.importing.pipeline.relations import same_key


def parents_first(keys: list[str | None], parents: list[str | None]) -> list[int]:
    """The positions of the rows, each after the row that it names as its parent."""
    positions = {same_key(key): index for index, key in reversed(list(enumerate(keys))) if key}
    order: dict[int, None] = {}
    for start in range(len(keys)):
        chain: dict[int, None] = {}
        index: int | None = start
        while index is not None and index not in order and index not in chain:
            chain[index] = None
            index = positions.get(same_key(parents[index] or ""))
        order.update(dict.fromkeys(reversed(chain)))
    return list(order)


def oldest_first(dates: list[Any]) -> list[int]:
    """Stock must come in before it goes out. In a file that runs newest first, so do rows of one date."""
    dated = [index for index, date in enumerate(dates) if date]
    if dated and dates[dated[0]] > dates[dated[-1]]:
        dated.reverse()
    return sorted(dated, key=dates.__getitem__) + [index for index, date in enumerate(dates) if not date]

"""Coordinates for drawing a network in layers, with the flow running one way."""

from dataclasses import dataclass

import numpy as np

from calculations.engine.arrays import Bools, Floats, Ints
from calculations.engine.studies.stoppage.network import Network


@dataclass(frozen=True)
class Layout:
    layer: Ints  # per unit, 0 at the sources
    position: Floats  # per unit, across its layer: 1 apart and centred on 0
    backward: Bools  # per feed: it closes a cycle, and so runs against the flow


def layered_layout(network: Network) -> Layout:
    order = _flow_order(network)
    rank = np.argsort(order)
    backward = rank[network.feeders] >= rank[network.fed]
    feeders: list[list[int]] = [[] for _ in order]
    for feeder, fed in zip(network.feeders[~backward].tolist(), network.fed[~backward].tolist(), strict=True):
        feeders[fed].append(feeder)
    layer = [0] * network.size
    for unit in order:
        layer[unit] = max((layer[feeder] + 1 for feeder in feeders[unit]), default=0)
    members: list[list[int]] = [[] for _ in range(max(layer, default=0) + 1)]
    for unit, depth in enumerate(layer):
        members[depth].append(unit)
    position = [0.0] * network.size
    for units in members:
        # Placing a unit near the middle of its feeders avoids most crossings.
        units.sort(
            key=lambda unit: sum(position[each] for each in feeders[unit]) / max(len(feeders[unit]), 1)
        )
        for place, unit in enumerate(units):
            position[unit] = place - (len(units) - 1) / 2
    return Layout(np.array(layer), np.array(position), backward)


def _flow_order(network: Network) -> list[int]:
    """Reversed depth-first finishing order, in which only feeds that close a cycle point back."""
    starts, fed = network.links.indptr.tolist(), network.links.indices.tolist()
    sources_first = np.argsort(np.bincount(network.fed, minlength=network.size) > 0, kind="stable")
    seen: set[int] = set()
    finished: list[int] = []
    stack = [(unit, False) for unit in reversed(sources_first.tolist())]
    while stack:
        unit, explored = stack.pop()
        if explored:
            finished.append(unit)
        elif unit not in seen:
            seen.add(unit)
            stack.append((unit, True))
            stack.extend((each, False) for each in fed[starts[unit] : starts[unit + 1]])
    return finished[::-1]

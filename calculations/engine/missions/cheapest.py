"""From a set of replacements that meets the target to a cheaper one that still does."""

from bisect import bisect_left

import numpy as np

from calculations.engine.arrays import Bools, Floats, Ints
from calculations.engine.missions.outlook import Method, Outlook
from calculations.engine.missions.redundancy import hot_risk

# With this few elements worth replacing, every set of them is tried.
_EXHAUSTIVE = 10
# Otherwise the choice is reopened among this many at the cut-off, where a ranking goes wrong.
_CORE = 40
_CORE_SETS = 4000
# A system with spares is also searched unit by unit, if it is no larger than this.
_SMALL_UNITS, _SMALL_ELEMENTS = 30, 1000
_UNIT_SETS, _SYSTEM_SETS = 24, 120
_DROP_TRIALS = 12


def cheapen(outlook: Outlook, chosen: Bools, queue: Ints, target: float) -> Bools:
    """`queue` holds the elements worth replacing, best first, and `chosen` is its head."""
    system = outlook.system
    if len(queue) <= _EXHAUSTIVE and len(chosen) <= 100 and outlook.method is not Method.SIMULATION:
        return _cheapest_subset(outlook, chosen, queue, target)
    chosen = _first_to_meet(outlook, _around_cut_off(outlook, chosen, queue), chosen, target)
    if system.spares and len(system.units) <= _SMALL_UNITS and len(chosen) <= _SMALL_ELEMENTS:
        chosen = _first_to_meet(outlook, _unit_by_unit(outlook, chosen, queue), chosen, target)
    # With spares, risk is not a sum over elements, so some of those chosen may not be needed.
    for index in queue[chosen[queue]][::-1][:_DROP_TRIALS]:
        chosen[index] = False
        chosen[index] = not outlook.meets(chosen[None], target)[0]
    return chosen


def _cheapest_subset(outlook: Outlook, chosen: Bools, queue: Ints, target: float) -> Bools:
    costs = outlook.system.costs
    subsets = np.zeros((2 ** len(queue), len(costs)), bool)
    subsets[:, queue] = np.arange(len(subsets))[:, None] >> np.arange(len(queue)) & 1
    subsets = subsets[np.argsort(subsets @ costs, kind="stable")]
    cheaper = subsets[subsets @ costs < chosen @ costs]
    for start in range(0, len(cheaper), 64):
        if (met := outlook.meets(cheaper[start : start + 64], target)).any():
            return cheaper[start + met.argmax()]
    return chosen


def _first_to_meet(outlook: Outlook, front: tuple[Ints, Bools], chosen: Bools, target: float) -> Bools:
    """`front` is some elements and ever dearer, safer picks among them. The others stay as chosen."""
    elements, picks = front
    costs = outlook.system.costs[elements]
    picks = picks[picks @ costs < chosen[elements] @ costs * (1 - 1e-12)]

    def trial(position: int) -> Bools:
        changed = chosen.copy()
        changed[elements] = picks[position]
        return changed

    found = bisect_left(range(len(picks)), True, key=lambda each: outlook.meets(trial(each)[None], target)[0])
    return trial(found) if found < len(picks) else chosen


def _around_cut_off(outlook: Outlook, chosen: Bools, queue: Ints) -> tuple[Ints, Bools]:
    first = int(np.clip(chosen.sum() - _CORE // 2, 0, max(len(queue) - _CORE, 0)))
    core = queue[first : first + _CORE]
    return core, _best_sets(outlook.system.costs[core], outlook.removed[0, core], _CORE_SETS)


def _unit_by_unit(outlook: Outlook, chosen: Bools, queue: Ints) -> tuple[Ints, Bools]:
    """Spares often make it cheaper to renew a few units well than all of them a little."""
    system = outlook.system
    kept, renewed = outlook.hazards_as_if_hot()
    sets, budget = chosen[None], chosen @ system.costs
    settled = np.zeros(1)  # what each set spends on the units already searched
    for unit in range(len(system.units)):
        members = queue[system.unit_of[queue] == unit]
        gains = kept[members] - renewed[members]
        options = _best_sets(system.costs[members], gains, _UNIT_SETS)
        hazards = np.repeat(system.sum_by_unit(np.where(sets, renewed, kept))[:, None], len(options), axis=1)
        hazards[..., unit] = np.maximum(kept[system.unit_of == unit].sum() - options @ gains, 0)
        spent = np.add.outer(settled, options @ system.costs[members]).ravel()
        safety = np.where(spent <= budget, -hot_risk(hazards, system.spares).ravel(), -np.inf)
        best = _unbeaten(spent, safety, _SYSTEM_SETS)
        sets, settled = sets[best // len(options)], spent[best]
        sets[:, members] = options[best % len(options)]
    return queue, sets[:, queue]


def _best_sets(costs: Floats, gains: Floats, most: int) -> Bools:
    """The sets that no cheaper set beats on gain, cheapest first: a knapsack solved for every budget."""
    sets, spent, gained = np.zeros((1, len(costs)), bool), np.zeros(1), np.zeros(1)
    for index, (cost, gain) in enumerate(zip(costs, gains, strict=True)):
        spent, gained = np.append(spent, spent + cost), np.append(gained, gained + gain)
        best, before = _unbeaten(spent, gained, most), len(sets)
        sets, spent, gained = sets[best % before], spent[best], gained[best]
        sets[:, index] = best >= before
    return sets


def _unbeaten(costs: Floats, gains: Floats, most: int) -> Ints:
    """The options that gain more than every cheaper one, evenly thinned if there are too many."""
    order = np.lexsort((-gains, costs))
    records = np.maximum.accumulate(gains[order])
    kept = order[np.append(True, records[1:] > records[:-1])]
    return kept[np.linspace(0, len(kept) - 1, min(most, len(kept))).round().astype(int)]

"""The array code against a day-by-day walk through the rules, written without it."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calculations.engine.clocks import DAY, CalendarClock
from calculations.engine.history import WHOLE_UNIT, Events, Gap, History, Rule, StreamKey, Units

END = 60
days = st.integers(0, END - 1)
elements = st.sampled_from([WHOLE_UNIT, 1, 2])
cards = st.lists(st.tuples(st.integers(0, 1), days, elements, st.integers(0, 3), st.booleans()), max_size=25)
units = st.lists(
    st.tuples(st.none() | st.just(-5) | st.just(-5) | days, st.none() | days, st.integers(20, END)),
    min_size=2,
    max_size=2,
)
gaps = st.none() | st.lists(days, min_size=2, max_size=2, unique=True).map(sorted)
rules = st.dictionaries(
    st.builds(StreamKey, elements, st.integers(1, 3)),
    st.builds(Rule, st.booleans(), st.booleans()),
    max_size=4,
)


def history_of(units, cards, rules, gap=None):
    def column(rows, index, dtype=np.int64):
        return np.array([np.nan if row[index] is None else row[index] for row in rows], dtype=dtype)

    no = np.zeros(len(cards), dtype=bool)
    events = Events(
        *(column(cards, 0), column(cards, 1, float) * DAY, column(cards, 2), column(cards, 3)),
        *(column(cards, 4, bool), no.astype(np.int64), no, no),
    )
    no_stops = CalendarClock(np.array([], dtype=np.int64), np.array([]), np.array([]))
    dates = (column(units, index, float) * DAY for index in range(3))
    return History(Units(*dates, gap=gap and Gap(gap[0] * DAY, gap[1] * DAY)), events, rules, no_stops)


def walked(key, units, cards, rules, gap):
    opens, closes = gap or (END + 1, END + 2)

    def stream_of(element, depth):
        if (element, depth) not in rules and (WHOLE_UNIT, depth) in rules:
            return StreamKey(WHOLE_UNIT, depth)
        return StreamKey(element, depth)

    def renews(stream):
        return rules[stream].failure_renews if stream in rules else stream.element != WHOLE_UNIT

    lives, left_out = [], 0
    for number, (commissioned, observed_from, end) in enumerate(units):
        own = [card[1:] for card in cards if card[0] == number]
        stated = [day for day in (commissioned, observed_from) if day is not None]
        start = max(stated) if stated else min((card[0] for card in own), default=None)
        if start is None or start > end:
            continue
        from_new = commissioned == start or not renews(key) or key.depth == 3
        origin = (
            commissioned if from_new or (key in rules and rules[key].first_life_from_commissioning) else None
        )
        if commissioned is None and not renews(key):
            origin = start
        opened = start
        for today in range(-5, end + 1):
            failed = renewed = False
            for _, element, depth, is_failure in (card for card in own if card[0] == today):
                stream = stream_of(element, depth) if is_failure else StreamKey(element, depth)
                failed |= is_failure and stream == key
                covers = stream.depth >= key.depth and stream.element in (key.element, WHOLE_UNIT)
                renewed |= covers and (not is_failure or renews(stream))
            watched = today > start and not opens < today <= closes
            if watched and (failed or renewed or today in (end, opens)):
                if origin is None:
                    left_out += 1
                else:
                    lives.append((opened - origin, today - origin, failed))
                opened = today
            left_out += failed and not watched and today >= start and not opens < today < closes
            if renews(key) if failed else renewed:
                origin = today
            if today == opens and renews(key) and key.depth != 3 and (commissioned or 0) < closes:
                origin = None
            if today == closes:
                opened = max(start, closes)
    return sorted(lives), left_out


@settings(max_examples=400)
@given(units, cards, rules, gaps)
def test_lives_are_those_of_a_walk_through_the_rules(units, cards, rules, gap):
    cards = [card for card in cards if card[1] >= (units[card[0]][0] or 0)]  # none before commissioning
    history = history_of(units, cards, rules, gap)
    for key in history.streams():
        stream = history.stream(key)
        found = sorted(zip(stream.lives.entry, stream.lives.exit, stream.lives.failed, strict=True))
        assert (found, len(stream.left_out.unit)) == walked(key, units, cards, rules, gap)


def test_a_failure_in_the_gap_stays_out_though_the_clock_stood_still_since_before_it():
    running = history_of([(0, None, END)], [(0, 25, 1, 2, True)], {}, (20, 40))
    down = CalendarClock(np.array([0]), np.array([15.0 * DAY]), np.array([30.0 * DAY]))
    lives = History(running.units, running.events, {}, down).stream(StreamKey(1, 2)).lives
    assert list(zip(lives.entry, lives.exit, lives.failed, strict=True)) == [(0, 15, False), (10, 30, False)]


@pytest.mark.parametrize("end", [20, END])
@pytest.mark.parametrize(
    ("depth", "renewed", "before_gap", "lost"),
    [(2, 10, True, True), (2, 30, False, False), (3, 10, True, False)],
)
def test_a_renewal_before_an_open_or_closed_gap_may_not_be_the_last(end, depth, renewed, before_gap, lost):
    history = history_of([(0, None, end)], [(0, renewed, 1, depth, False)], {}, (20, 40))
    stream = history.stream(StreamKey(1, depth))
    assert (stream.interval_known[0], stream.age_lost[0]) == (not before_gap, lost)


@given(st.lists(st.tuples(st.integers(0, 2), days, st.integers(0, 15))), st.integers(0, 2), days, days)
def test_the_calendar_clock_counts_the_days_on_which_a_unit_was_up(stops, unit, first, last):
    first, last = sorted((first, last))
    down = {day for owner, start, length in stops if owner == unit for day in range(start, start + length)}
    owners, starts, lengths = np.array(stops, dtype=np.int64).reshape(-1, 3).T
    clock = CalendarClock(owners, starts * float(DAY), (starts + lengths) * float(DAY))
    readings = clock(np.array([unit, unit]), np.array([first, last]) * float(DAY))
    assert readings[1] - readings[0] == pytest.approx(len(set(range(first, last)) - down))


@pytest.mark.parametrize(
    ("depth", "begun", "next_life"), [(3, 12, (0, 45)), (2, 12, (10, 55)), (3, 10, (10, 55))]
)
def test_an_overhaul_begun_while_a_failed_unit_is_down_renews_it(depth, begun, next_life):
    """A repair then, or any work at the failure's own moment, is taken for the patch."""
    cards = [(0, 10, WHOLE_UNIT, 2, True), (0, begun, WHOLE_UNIT, depth, False)]
    running = history_of([(0, None, END)], cards, {})
    down = CalendarClock(np.array([0]), np.array([10.0 * DAY]), np.array([15.0 * DAY]))
    lives = History(running.units, running.events, {}, down).stream(StreamKey(WHOLE_UNIT, 2)).lives
    assert list(zip(lives.entry, lives.exit, lives.failed, strict=True)) == [
        (0, 10, True),
        (*next_life, False),
    ]

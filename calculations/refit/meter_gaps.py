"""What the fits of a group on a meter clock leave out. Each refit counts it, so that no page has to."""

import numpy as np

from calculations.engine.clocks import READING_HOLDS
from calculations.models import GroupPlan
from calculations.refit.log import GroupLog


def note_meter_gaps(log: GroupLog) -> None:
    last_read = np.array([each.moments[-1] if len(each.moments) else np.nan for each in log.counters()])
    last_failed, events = np.full(len(log.units), np.nan), log.events
    np.fmax.at(last_failed, events.unit[events.failed], events.moment[events.failed])
    matters = np.array([not unit.retired_on for unit in log.units], dtype=bool) | ~np.isnan(last_failed)
    GroupPlan.objects.filter(group=log.group).update(
        has_readings=bool(np.isfinite(last_read).any()),
        units_unread=int((np.isnan(last_read) & matters).sum()),
        units_failed_unread=int((last_failed - last_read > READING_HOLDS).sum()),
    )

"""How many findings each check has, worked out again only when a record has changed."""

import hashlib

from django.core.cache import cache
from django.db.models import Count, Max, Sum
from django.utils import timezone

from calculations.health.checks import CHECKS
from calculations.health.models import Dismissal, KeywordRule
from calculations.health.selection import Selection
from directories.models import Cost, Element, Equipment, FailureGroup, FailureType, Group
from repaircards.models import Card, WorkOrder

_READ = (Card, Equipment, Group, Element, FailureType, FailureGroup, Cost, WorkOrder, KeywordRule)
REMEMBERED_SECONDS = 24 * 3600


def counts(selection: Selection) -> dict[str, int]:
    # Every edit raises a version, so these figures move with any write.
    state = [model.objects.aggregate(Count("pk"), Max("created_at"), Sum("version")) for model in _READ]
    state.append(Dismissal.objects.aggregate(Count("pk"), Max("created_at")))
    asked = (list(selection.survey.units), selection.cleaned_data["q"], timezone.localdate())
    key = "health:" + hashlib.sha256(repr((state, asked, list(CHECKS))).encode()).hexdigest()
    if (found := cache.get(key)) is None:
        found = {name: len(selection.findings(check)) for name, check in CHECKS.items()}
        cache.set(key, found, REMEMBERED_SECONDS)
    return found

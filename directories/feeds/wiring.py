from typing import Any

from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from cmms.accounts.access import SignedInRequest
from cmms.records.types import RecordType
from cmms.web.layout import Panel
from directories.feeds.models import UnitFeed
from directories.models import Equipment

FEEDS_SHOWN = 50


class UnitFeeds(RecordType):
    name = "unit-feeds"
    model = UnitFeed
    empty = _("Record which unit feeds which, with power, air, water or drive, to study what stops what.")
    fields = ("feeder", "fed")
    columns = ("name", "feeder", "fed")
    labels = {"name": _("Feed")}
    search = ("feeder__serial", "feeder__name", "fed__serial", "fed__name")
    filters = {"feeder": "feeder", "fed": "fed"}


def _of_unit(request: SignedInRequest, unit: Equipment) -> dict[str, Any] | None:
    feeds = UnitFeed.visible_to(request.user).filter(Q(feeder=unit) | Q(fed=unit))
    shown = list(feeds.select_related("feeder", "fed")[:FEEDS_SHOWN])
    return {"feeds": shown} if shown else None


RECORDS = [UnitFeeds]
PANELS = [Panel(Equipment, 85, "directories/feeds/of_unit.html", _of_unit)]

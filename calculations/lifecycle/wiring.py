from django.utils.translation import gettext_lazy as _

from calculations.lifecycle.models import ReplacementPrice
from calculations.lifecycle.report import LifeCycle
from cmms.accounts.roles import Ability
from cmms.records.types import RecordType


class ReplacementPrices(RecordType):
    name = "replacement-prices"
    model = ReplacementPrice
    empty = _("Add the price of a new unit to compare keeping, overhauling and replacing a group's units.")
    fields = (
        *("group", "price", "overhaul_cost", "resale_value"),
        *("running_cost", "running_growth", "discount_rate", "acceptable_chance"),
    )
    columns = ("group", "price", "running_cost", "discount_rate", "acceptable_chance")
    search = ("group__code", "group__name")
    write = remove = Ability.MANAGE
    list_template = "calculations/risk/list.html"


RECORDS = [ReplacementPrices]
EXPORTS = [LifeCycle()]
urlpatterns = LifeCycle().routes("outlook/life-cycle/")

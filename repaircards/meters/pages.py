from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render

from cmms.accounts.access import SignedInRequest, needs
from cmms.accounts.roles import Ability
from cmms.records.pages import PAGE_SIZE
from directories.models import Equipment
from repaircards.meters.latest import latest_readings


@needs(Ability.VIEW)
def latest_page(request: SignedInRequest) -> HttpResponse:
    meters = Paginator(latest_readings(Equipment.visible_to(request.user)), PAGE_SIZE)
    return render(
        request, "repaircards/meters/latest.html", {"page": meters.get_page(request.GET.get("page"))}
    )

"""The admin's page of backups."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from cmms.accounts.access import SignedInRequest, needs
from cmms.accounts.recent_proof import download_after_proof
from cmms.accounts.roles import Ability
from cmms.accounts.security_log import log_event
from cmms.backups import duty, folder
from cmms.status.checks import ago


@needs(Ability.ADMIN)
def backups_page(request: SignedInRequest) -> HttpResponse:
    is_requested = duty.is_requested()  # first, so that a backup just finished is in the list
    last = folder.last_success()
    context = {
        "title": _("Backups"),
        "is_requested": is_requested,
        "failure": folder.last_failure(),
        "last": last,
        "age": last and ago(last.at),
        "backups": folder.kept_backups(),
        "folder": settings.BACKUP_DIR,
        "is_beside_data": settings.BACKUP_DIR.is_relative_to(settings.DATA_DIR),
        "nights": settings.NIGHTLY_BACKUPS,
        "nightly_at": duty.NIGHTLY_AT,
    }
    return render(request, "cmms/backups/page.html", context)


@needs(Ability.ADMIN)
@require_POST
def make_backup(request: SignedInRequest) -> HttpResponse:
    try:
        duty.request_backup()
    except OSError as problem:
        messages.error(request, _("No backup can be made: %(cause)s.") % {"cause": folder.cause_of(problem)})
    return redirect("backups")


@needs(Ability.ADMIN)
@download_after_proof(back_to="backups")
@require_safe
@never_cache
def download(request: SignedInRequest, name: str) -> FileResponse:
    for kept in folder.kept_backups():
        if kept.path.name == name:
            log_event("backup downloaded", request, backup=name)
            return FileResponse(kept.path.open("rb"), as_attachment=True, content_type="application/zip")
    raise Http404


def failure_notice(request: SignedInRequest, record: None) -> dict[str, Any] | None:
    return {"failure": failure} if (failure := folder.last_failure()) else None

from django.conf import settings
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from cmms.accounts.access import SignedInRequest, needs
from cmms.accounts.roles import Ability
from cmms.notifications.mailing import send_test_mail
from cmms.notifications.models import Mail
from cmms.records.pages import PAGE_SIZE


@needs(Ability.SIGNED_IN)
def notices_page(request: SignedInRequest) -> HttpResponse:
    """What is shown counts as read from then on."""
    page = Paginator(request.user.notices.all(), PAGE_SIZE).get_page(request.GET.get("page"))
    if new := [notice.pk for notice in page if not notice.is_read]:
        request.user.notices.filter(pk__in=new).update(is_read=True)
    context = {"page": page, "more_unread": request.user.notices.filter(is_read=False).exists()}
    return render(request, "cmms/notifications/list.html", context)


@needs(Ability.SIGNED_IN)
@require_POST
def mark_all_read(request: SignedInRequest) -> HttpResponse:
    request.user.notices.update(is_read=True)
    return redirect("notifications")


@needs(Ability.ADMIN)
def email_page(request: SignedInRequest) -> HttpResponse:
    facts = [
        (_("Mail server"), f"{settings.EMAIL_HOST}:{settings.EMAIL_PORT}"),
        (_("Encrypted"), settings.EMAIL_USE_TLS or settings.EMAIL_USE_SSL),
        (_("Sender"), settings.DEFAULT_FROM_EMAIL),
        (_("Links lead to"), settings.PUBLIC_URL or _("No links: CMMS_PUBLIC_URL is not set")),
        (_("Waiting to be sent"), Mail.objects.filter(state=Mail.State.WAITING).count()),
    ]
    troubled = Mail.objects.exclude(problem="").select_related("notice__person").order_by("-pk")[:20]
    context = {"facts": facts if settings.EMAIL_HOST else None, "troubled": troubled}
    return render(request, "cmms/notifications/email.html", context)


@needs(Ability.ADMIN)
@require_POST
def try_email(request: SignedInRequest) -> HttpResponse:
    try:
        send_test_mail(request.user)
    except ValidationError as refusal:
        messages.error(request, refusal.message)
    else:
        messages.success(request, _("A test message was sent to %(to)s.") % {"to": request.user.email})
    return redirect("email")

"""A page with one form and one business action."""

from typing import Any

from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.utils.translation import gettext as _
from django.views.generic import FormView

from cmms.accounts.access import SignedInRequest
from cmms.accounts.security_log import log_event
from cmms.models import Conflict
from cmms.records.history import history_of
from cmms.records.once import once
from cmms.web.display import NO_DATA, as_text


class _Invalid(Exception):
    """Rolls the transaction back, so that the submission's key stays usable."""


class FormPage(FormView):
    """Validates and performs in one transaction, once per submission.

    The template takes `title`, and optionally `lead`, `submit_label` and `cancel_url`.
    """

    request: SignedInRequest
    template_name = "cmms/form.html"

    def perform(self, form: Any) -> str:
        """Do the work, or raise ValidationError. Returns where to go next."""
        raise NotImplementedError

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        def submit() -> str:
            form = self.get_form()
            if form.is_valid():
                try:
                    return self.perform(form)
                except Conflict as conflict:
                    _offer_overwrite(form, conflict)
                except ValidationError as refusal:
                    form.add_error(None, refusal if _fits(form, refusal) else refusal.messages)
            raise _Invalid(form)

        try:
            return HttpResponseRedirect(once(request, request.POST.get("submission"), request.POST, submit))
        except _Invalid as invalid:
            log_event("input refused", request, method=request.method)
            return self.form_invalid(invalid.args[0])

    def put(self, *args: Any, **kwargs: Any) -> HttpResponse:
        return self.http_method_not_allowed(self.request)


def _fits(form: Any, refusal: ValidationError) -> bool:
    return set(getattr(refusal, "error_dict", ())) <= set(form.fields)


def _offer_overwrite(form: Any, conflict: Conflict) -> None:
    """Keep what was typed, say what the other person changed, and let a second Save go through."""
    form.add_error(None, conflict)
    stored = form.instance.stored() if "version" in form.fields else None
    if stored is None:
        return
    for entry in history_of(stored, limit=max(1, stored.version - form.cleaned_data["version"])):
        for change in entry.changes:
            value = as_text(change.new) or NO_DATA
            said = {"person": entry.by or _("The system"), "field": change.label, "value": value}
            form.add_error(None, _("%(person)s set “%(field)s” to “%(value)s”.") % said)
    form.add_error(
        None, _("Saving again replaces those changes with this form. Copy in any that should stay.")
    )
    form.data = form.data.copy()
    form.data["version"] = stored.version

"""The buttons on the pages of a webhook and a delivery."""

from typing import Any

from django import forms
from django.contrib import messages
from django.utils.translation import gettext_lazy as _

from cmms.accounts.roles import Ability
from cmms.records.pages import RecordView
from cmms.web.form_page import FormPage
from cmms.webhooks.delivering import queue_again, queue_test
from cmms.webhooks.records import Deliveries, Webhooks


class ConfirmedAction(RecordView, FormPage):
    ability = Ability.ADMIN
    form_class = forms.Form

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(cancel_url=self.record.get_absolute_url(), **context)


class SendTest(ConfirmedAction):
    record_type = Webhooks()
    extra_context = {"title": _("Send a test"), "submit_label": _("Send")}

    def perform(self, form: Any) -> str:
        return queue_test(self.record).get_absolute_url()


class SendAgain(ConfirmedAction):
    record_type = Deliveries()
    extra_context = {"title": _("Send again"), "submit_label": _("Send")}

    def perform(self, form: Any) -> str:
        return queue_again(self.record).get_absolute_url()


class ReplaceSecret(ConfirmedAction):
    record_type = Webhooks()
    extra_context = {
        "title": _("Replace the signing secret"),
        "lead": _("The receiver will refuse messages until it has the new secret."),
        "submit_label": _("Replace"),
    }

    def perform(self, form: Any) -> str:
        self.record.replace_secret()
        messages.success(self.request, _("The signing secret was replaced."))
        return self.record.get_absolute_url()

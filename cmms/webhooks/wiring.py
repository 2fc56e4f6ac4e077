from django.urls import path
from django.utils.translation import gettext_lazy as _

from cmms.accounts.roles import Ability
from cmms.background.duties import Duty
from cmms.web.layout import Link, Module
from cmms.webhooks import delivering, pages
from cmms.webhooks.records import Deliveries, Webhooks

RECORDS = [Webhooks, Deliveries]
urlpatterns = [
    path("webhooks/<int:pk>/test/", pages.SendTest.as_view(), name="webhooks-test"),
    path("webhooks/<int:pk>/secret/", pages.ReplaceSecret.as_view(), name="webhooks-secret"),
    path("webhook-deliveries/<int:pk>/resend/", pages.SendAgain.as_view(), name="webhook-deliveries-resend"),
]
LINKS = [Link(Module.SETTINGS, 70, _("Integrations"), "webhooks-list", Ability.ADMIN)]
DUTIES = [
    Duty(delivering.DUTY, delivering.deliver_waiting, every_seconds=30),
    Duty("forget-deliveries", delivering.forget_old_deliveries, every_seconds=24 * 3600),
]

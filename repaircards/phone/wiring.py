from django.urls import path

from cmms.accounts.roles import Ability
from cmms.web.layout import Panel
from repaircards.phone import pages

urlpatterns = [
    path("manifest.webmanifest", pages.manifest, name="manifest"),
    path("service-worker.js", pages.service_worker, name="service-worker"),
    path("outbox/session/", pages.session, name="outbox-session"),
    path("offline/", pages.offline, name="offline"),
]
PANELS = [
    Panel("every-page", 10, "repaircards/phone/head.html", ability=Ability.SIGNED_IN, slot="head"),
    Panel("every-page", 10, "repaircards/phone/outbox.html", ability=Ability.REQUEST, slot="notices"),
]

from django.urls import path

from repaircards.importing import rules
from repaircards.importing.pages import LogEnd

IMPORT_RULES = [rules.Cards, rules.WorkOrders]
urlpatterns = [path("import/<int:pk>/log-end/", LogEnd.as_view(), name="import-log-end")]

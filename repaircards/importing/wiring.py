from django.urls import path

from repaircards.importing import rules
from repaircards.importing.pages import LogEnd
from repaircards.importing.readings import Readings

IMPORT_RULES = [
    rules.Cards,
    rules.WorkOrders,
    rules.LabourEntries,
    rules.Movements,
    rules.ChecklistItems,
    rules.Requests,
    Readings,
]
urlpatterns = [path("import/<int:pk>/log-end/", LogEnd.as_view(), name="import-log-end")]

from django.urls import include, path
from rest_framework.routers import SimpleRouter

from cmms.api.records import viewset_for
from cmms.api.schema_view import SchemaApi
from cmms.records.pages import pages_for
from cmms.records.types import record_types
from cmms.subjects import declared

api = SimpleRouter()
for record_type in record_types().values():
    api.register(record_type.name, viewset_for(record_type), basename=f"api-{record_type.name}")

# A subject's own routes come first, so that one can stand in for a generic page.
urlpatterns = [
    *declared("urlpatterns"),
    *(page for record_type in record_types().values() for page in pages_for(record_type)),
    path("api/v1/", include(api.urls)),
    path("api/schema/", SchemaApi.as_view(), name="api-schema"),
]
handler400 = "cmms.web.proxy.bad_request"
handler404 = "cmms.api.refusals.not_found"
handler500 = "cmms.status.error_pages.server_error"

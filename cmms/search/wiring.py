from django.urls import path

from cmms.accounts.roles import Ability
from cmms.search.pages import SearchApi, search_page
from cmms.web.layout import Panel

urlpatterns = [
    path("search/", search_page, name="search"),
    path("api/v1/search/", SearchApi.as_view(), name="api-search"),
]
PANELS = [Panel("every-page", 10, "cmms/search/box.html", ability=Ability.SIGNED_IN, slot="actions")]

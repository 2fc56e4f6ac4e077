from django.urls import path

from cmms.web.layout import Panel
from directories.assets import api, pages
from directories.models import Equipment, Location

urlpatterns = [
    path("locations/tree/", pages.tree_page, name="locations-tree"),
    path("api/v1/locations/tree/", api.LocationTreeApi.as_view(), name="api-locations-tree"),
    path("api/v1/equipment/<int:pk>/asset/", api.AssetApi.as_view(), name="api-equipment-asset"),
]
PANELS = [
    Panel("locations", 10, "directories/assets/tabs.html", slot="notices"),
    Panel(Location, 1, "directories/assets/path.html", pages.location_path, slot="notices"),
    Panel(Location, 20, "directories/assets/location.html", pages.location_contents),
    Panel(Equipment, 1, "directories/assets/path.html", pages.unit_path, slot="notices"),
    Panel(Equipment, 20, "directories/assets/warranty.html", pages.unit_warranty, slot="notices"),
    Panel(Equipment, 45, "directories/assets/children.html", pages.unit_children),
]

from django.urls import include, path
from rest_framework.routers import SimpleRouter

from stability_site.imports import api

router = SimpleRouter(use_regex_path=False)
router.register("geometry", api.GeometryImportViewSet, basename="api-geometry-import")

_of_one_vessel = [
    path("tables/<slug:kind>/", api.TableImportView.as_view(), name="api-table-import"),
    path("tables/<slug:kind>/template.<slug:suffix>", api.TableTemplateView.as_view(), name="api-table-template"),
    *router.urls,
]

urlpatterns = [
    path("vessel-imports/", api.VesselImportView.as_view(), name="api-vessel-imports"),
    path("vessels/<int:vessel_id>/imports/", include(_of_one_vessel)),
]

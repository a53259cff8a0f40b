from django.urls import include, path

from stability_site.imports import geometry_views, table_views, vessel_files

app_name = "imports"

_of_one_vessel = [
    path("", geometry_views.upload, name="geometry"),
    path("<int:pk>/", geometry_views.preview, name="preview"),
    path("<int:pk>/scene/", geometry_views.scene, name="scene"),
    path("<int:pk>/discard/", geometry_views.discard, name="discard"),
    path("reports/<int:pk>/", geometry_views.report, name="report"),
    path("reports/<int:pk>/original/", geometry_views.original, name="original"),
    path("tables/<slug:kind>/", table_views.table, name="table"),
    path("tables/<slug:kind>/template.<slug:suffix>", table_views.template, name="template"),
]

urlpatterns = [
    path("vessels/import/", vessel_files.import_page, name="vessel"),
    path("vessels/<int:vessel_id>/imports/", include(_of_one_vessel)),
]

from django.urls import include, path

from stability_site.booklets import views
from stability_site.booklets.models import FileKind

app_name = "booklets"

_FILES = (FileKind.PDF, FileKind.VESSEL, FileKind.INPUTS, FileKind.RESULTS)
_of_one_vessel = [
    path("", views.booklets, name="list"),
    path("compare/", views.compare, name="compare"),
    path("<int:pk>/", views.detail, name="detail"),
    path("<int:pk>/verification/", views.verification, name="verification"),
    *(path(f"<int:pk>/{kind}/", views.file, {"kind": kind}, name=kind.value) for kind in _FILES),
    *(path(f"<int:pk>/{step}/", views.take_step, {"step": step}, name=step) for step in views.STEPS),
]

urlpatterns = [
    path("booklets/identify/", views.identify, name="identify"),
    path("booklets/recheck/", views.recheck, name="recheck"),
    path("vessels/<int:vessel_id>/booklets/", include(_of_one_vessel)),
]

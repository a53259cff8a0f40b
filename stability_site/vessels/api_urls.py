from django.urls import include, path
from rest_framework.routers import SimpleRouter

from stability_site.vessels.api import deck_edge, files, members, parts, sections, vessels
from stability_site.vessels.editing.sections import all_keys

router = SimpleRouter(use_regex_path=False)
for key in ("spaces", "openings", "conditions"):
    router.register(key, parts.view_set(key), basename=f"api-{key.removesuffix('s')}")
router.register("members", members.MemberViewSet, basename="api-member")
router.register("files", files.FileViewSet, basename="api-file")

_of_one_vessel = [
    path("", vessels.VesselView.as_view(), name="api-vessel"),
    path("overview/", vessels.OverviewView.as_view(), name="api-vessel-overview"),
    path("deck-edge/", deck_edge.DeckEdgeView.as_view(), name="api-vessel-deck-edge"),
    path("export/", vessels.ExportView.as_view(), name="api-vessel-export"),
    path("copy/", vessels.CopyView.as_view(), name="api-vessel-copy"),
    path("audit/", vessels.AuditView.as_view(), name="api-vessel-audit"),
    *(path(f"sections/{key}/", sections.view(key).as_view(), name=f"api-section-{key}") for key in all_keys()),
    *router.urls,
]

urlpatterns = [
    path("vessels/", vessels.VesselListView.as_view(), name="api-vessels"),
    path("vessels/<int:vessel_id>/", include(_of_one_vessel)),
]

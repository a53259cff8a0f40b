from django.urls import URLPattern, include, path

from stability_site.vessels.views import editing, fleet, overview, people


def _parts(key: str, noun: str) -> list[URLPattern]:
    return [
        path(f"{key}/", editing.part_list, {"key": key}, name=key),
        path(f"{key}/new/", editing.part_form, {"key": key}, name=f"new_{noun}"),
        path(f"{key}/<int:pk>/", editing.part_form, {"key": key}, name=noun),
        path(f"{key}/<int:pk>/delete/", editing.delete_part, {"key": key}, name=f"delete_{noun}"),
    ]


_of_one_vessel = [
    path("", overview.overview, name="overview"),
    path("arrangement/", overview.arrangement, name="arrangement"),
    path("arrangement/scene/", overview.scene, name="scene"),
    path("sections/<slug:key>/", editing.section_form, name="section"),
    *_parts("spaces", "space"),
    *_parts("openings", "opening"),
    path("people/", people.member_list, name="members"),
    path("audit/", people.audit_trail, name="audit"),
    path("export/<slug:suffix>/", fleet.export, name="export"),
    path("copy/", fleet.copy, name="copy"),
    path("delete/", fleet.delete, name="delete"),
]

app_name = "vessels"
urlpatterns = [
    path("", fleet.vessel_list, name="list"),
    path("vessels/new/", fleet.create, name="create"),
    path("vessels/<int:vessel_id>/", include(_of_one_vessel)),
]

"""Each section of the vessel file over REST, as it stands in the file."""

from typing import Any, get_args, get_origin

from django.http import HttpResponse, JsonResponse
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework.request import Request

from calc_engine.errors import InputError
from stability_site.core.users import signed_in
from stability_site.vessels import services
from stability_site.vessels.access import VesselAPIView
from stability_site.vessels.api.editing import ACCEPT_FAULTS, IF_MATCH, accepts_faults, etag, expected_version, merged
from stability_site.vessels.api.schemas import body
from stability_site.vessels.editing import sections
from stability_site.vessels.models import Vessel
from stability_site.vessels.storage.snapshots import snapshot_of


def change_section(request: Request, vessel: Vessel, key: str) -> None:
    """PUT replaces it, PATCH is laid over it, and DELETE restores its default."""
    given = snapshot_of(vessel).vessel
    value = None if request.method == "DELETE" else request.data
    if request.method != "DELETE" and request.stream is None:
        raise InputError("the request has no body")
    if request.method == "PATCH":
        value = merged(sections.data_of(given, key, defaults=False), value)
    version = expected_version(request, sections.value_of(given, key))
    services.save_section(
        vessel, signed_in(request), key, value, version=version, accept_faults=accepts_faults(request)
    )


class SectionView(VesselAPIView):
    key = ""

    def get(self, request: Request, vessel_id: int) -> HttpResponse:
        given = snapshot_of(self.vessel).vessel
        # The framework's own response would turn an absent section's `null` into an empty body.
        return JsonResponse(
            sections.data_of(given, self.key), safe=False, headers=etag(sections.value_of(given, self.key))
        )

    def put(self, request: Request, vessel_id: int) -> HttpResponse:
        change_section(request, self.vessel, self.key)
        return self.get(request, vessel_id)

    def patch(self, request: Request, vessel_id: int) -> HttpResponse:
        return self.put(request, vessel_id)

    def delete(self, request: Request, vessel_id: int) -> HttpResponse:
        change_section(request, self.vessel, self.key)
        return HttpResponse(status=204)


def view(key: str) -> type[SectionView]:
    value = body(sections.holder_of(key), "Value")

    def described(action: str, summary: str, **more: Any) -> Any:
        return extend_schema(
            operation_id=f"sections_{key}_{action}",
            summary=summary,
            description=f"The key `{key}` of the vessel file." if key != sections.PARTICULARS else "Her particulars.",
            tags=["sections"],
            **more,
        )

    # A list cannot be merged into, so its patch is the whole list.
    annotation = sections.holder_of(key).model_fields[key].annotation
    patch = value if tuple in map(get_origin, (annotation, *get_args(annotation))) else dict
    guards = [IF_MATCH, ACCEPT_FAULTS]
    describe = extend_schema_view(
        get=described("retrieve", f"Read {key}", responses=value),
        put=described("update", f"Replace {key}", request=value, responses=value, parameters=guards),
        patch=described(
            "partial_update", f"Merge a patch into {key}", request=patch, responses=value, parameters=guards
        ),
        delete=described("destroy", f"Restore the default of {key}", responses={204: None}, parameters=guards),
    )
    section_view: Any = describe(type("SectionView", (SectionView,), {"key": key}))
    if key == sections.PARTICULARS:
        section_view.http_method_names = [method for method in SectionView.http_method_names if method != "delete"]
    return section_view

"""Spaces, openings and conditions over REST."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework import viewsets
from rest_framework.request import Request
from rest_framework.response import Response

from calc_engine.model import dump
from stability_site.core.users import signed_in
from stability_site.vessels import services
from stability_site.vessels.access import VesselAPIView
from stability_site.vessels.api.editing import (
    ACCEPT_FAULTS,
    IF_MATCH,
    accepts_faults,
    etag,
    expected_version,
    flag,
    merged,
)
from stability_site.vessels.api.schemas import body
from stability_site.vessels.editing.changes import version_of
from stability_site.vessels.models import Part
from stability_site.vessels.storage import rows
from stability_site.vessels.storage.snapshots import snapshot_of

MIRRORED = OpenApiParameter("mirrored", bool, description="Also add its twin on the other side, which is listed next.")


def _shown(row: Part, part: Any) -> dict[str, Any]:
    return {"id": row.pk, "version": version_of(part), "name": part.name, **part.model_dump(mode="json")}


def without_stored_keys(data: Any) -> Any:
    """So that what was read can be sent back."""
    return {k: value for k, value in data.items() if k not in ("id", "version")} if isinstance(data, dict) else data


class PartViewSet(VesselAPIView, viewsets.GenericViewSet):
    key = ""
    lookup_value_converter = "int"

    def get_queryset(self) -> QuerySet[Any]:
        if getattr(self, "swagger_fake_view", False):
            return rows.PARTS[self.key]._default_manager.none()
        return getattr(self.vessel, self.key).all()

    def _version(self, request: Request, part: Any) -> str | None:
        sent = request.data.get("version") if isinstance(request.data, dict) else None
        return expected_version(request, part, required=self.key == "conditions", sent=sent)

    def list(self, request: Request, vessel_id: int) -> Response:
        page = self.paginate_queryset(self.get_queryset()) or []
        parts = {part.name: part for part in getattr(snapshot_of(self.vessel).vessel, self.key)}
        return self.get_paginated_response([_shown(row, parts[row.name]) for row in page if row.name in parts])

    def create(self, request: Request, vessel_id: int) -> Response:
        row, *_ = services.add_part(
            self.vessel,
            signed_in(request),
            self.key,
            without_stored_keys(request.data),
            mirrored=self.key != "conditions" and flag(request, "mirrored"),
            accept_faults=accepts_faults(request),
        )
        part = services.part_of(row)
        return Response(_shown(row, part), 201, headers=etag(part) | {"Location": f"{request.path}{row.pk}/"})

    def retrieve(self, request: Request, vessel_id: int, pk: int) -> Response:
        row = self.get_object()
        part = services.part_of(row)
        return Response(_shown(row, part), headers=etag(part))

    def update(self, request: Request, vessel_id: int, pk: int) -> Response:
        row = self.get_object()
        old, data = services.part_of(row), without_stored_keys(request.data)
        part = services.save_part(
            row,
            signed_in(request),
            merged(dump(old), data) if request.method == "PATCH" else data,
            version=self._version(request, old),
            accept_faults=accepts_faults(request),
        )
        return Response(_shown(row, part), headers=etag(part))

    def partial_update(self, request: Request, vessel_id: int, pk: int) -> Response:
        return self.update(request, vessel_id, pk)

    def destroy(self, request: Request, vessel_id: int, pk: int) -> Response:
        row = self.get_object()
        services.delete_part(row, signed_in(request), version=self._version(request, services.part_of(row)))
        return Response(status=204)


def view_set(key: str) -> type[PartViewSet]:
    kind, noun = services.SCHEMAS[key], key.removesuffix("s")
    stored = body(kind, "Stored")
    guarded = " Without `If-Match` the answer is 428." if key == "conditions" else ""

    def described(summary: str, description: str = "", **more: Any) -> Any:
        return extend_schema(summary=summary, description=description or f"{summary}.", tags=[key], **more)

    change = {"parameters": [IF_MATCH, ACCEPT_FAULTS], "responses": stored}
    describe = extend_schema_view(
        list=described(f"List the {key}", responses=stored(many=True)),
        create=described(
            f"Add one {noun}",
            request=body(kind),
            responses={201: stored},
            parameters=[ACCEPT_FAULTS] if key == "conditions" else [MIRRORED, ACCEPT_FAULTS],
        ),
        retrieve=described(f"Read one {noun}", responses=stored),
        update=described(
            f"Replace one {noun}",
            f"A new name is followed through wherever it is used.{guarded}",
            request=body(kind),
            **change,
        ),
        partial_update=described(
            f"Change some keys of one {noun}", f"A JSON merge patch.{guarded}", request=body(kind, "Patch"), **change
        ),
        destroy=described(
            f"Delete one {noun}",
            f"409, saying where, if it is in use.{guarded}",
            parameters=[IF_MATCH],
            responses={204: None},
        ),
    )
    return describe(type(f"{kind.__name__}ViewSet", (PartViewSet,), {"key": key}))

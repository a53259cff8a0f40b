"""Whole vessels over REST."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework import generics, serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from calc_engine import model as inputs
from calc_engine.ship import Compartment
from calc_engine.ship.doubts import model_warnings, space_advice
from stability_site.core.api import validated
from stability_site.core.parsers import JSONParser
from stability_site.core.users import signed_in
from stability_site.vessels import navigation, services
from stability_site.vessels.access import VesselAPIView, VesselRowsView, vessel_for
from stability_site.vessels.api.editing import ACCEPT_FAULTS, IF_MATCH, accepts_faults, etag
from stability_site.vessels.api.schemas import body
from stability_site.vessels.api.sections import change_section
from stability_site.vessels.editing import sections
from stability_site.vessels.models import AuditEvent, Role, Vessel
from stability_site.vessels.presenting import exports, model_status
from stability_site.vessels.storage.snapshots import snapshot_of

TAGS = ["vessels"]


class VesselSerializer(serializers.ModelSerializer):
    role = serializers.ChoiceField(Role.choices, allow_null=True, help_text="Yours. An administrator may have none.")

    class Meta:
        model = Vessel
        fields = [
            "id",
            "name",
            "type",
            "length_bp",
            "breadth",
            "depth",
            "summer_draught",
            "role",
            "version",
            "changed_at",
        ]


class VesselUploadSerializer(serializers.Serializer):
    file = serializers.ListField(
        child=serializers.FileField(), help_text="A zip, or a vessel file and each geometry file that it names."
    )


class SisterSerializer(serializers.Serializer):
    name = serializers.CharField(max_length=120)


class StepSerializer(serializers.Serializer):
    title = serializers.CharField()
    state = serializers.ChoiceField(["done", "missing", "attention", "optional"])
    detail = serializers.CharField()
    url = serializers.CharField(help_text="The page on which it is done.")


class FaultSerializer(serializers.Serializer):
    field = serializers.CharField()
    message = serializers.CharField()


class CapacitySerializer(serializers.Serializer):
    name = serializers.CharField()
    volume = serializers.FloatField(help_text="Moulded, in m³.")
    capacity = serializers.FloatField(help_text="Net of structure, in m³.")
    centroid = serializers.ListField(child=serializers.FloatField(), source="solid.centroid", help_text="x, y and z.")
    warnings = serializers.SerializerMethodField(help_text="Those of the overview's that concern this space.")

    def get_warnings(self, space: Compartment) -> list[str]:
        return space_advice(self.context["ship"], space)


class OverviewSerializer(serializers.Serializer):
    steps = StepSerializer(many=True)
    faults = FaultSerializer(many=True, help_text="What stops a calculation.")
    warnings = serializers.ListField(child=serializers.CharField())
    spaces = CapacitySerializer(many=True, allow_null=True, help_text="Null while the geometry cannot be built.")


class AuditEventSerializer(serializers.ModelSerializer):
    user = serializers.CharField(source="user.username", allow_null=True)

    class Meta:
        model = AuditEvent
        fields = ["id", "at", "user", "action", "summary", "changes"]


def uploads_in(request: Request) -> dict[str, bytes]:
    return {str(upload.name): upload.read() for _, sent in request.FILES.lists() for upload in sent}


def _created(request: Request, vessel: Vessel) -> Response:
    shown = VesselSerializer(vessel_for(signed_in(request), vessel.pk)).data
    return Response(shown, 201, headers={"Location": f"/api/v1/vessels/{vessel.pk}/"})


@extend_schema_view(get=extend_schema(summary="List the vessels that you design or check", tags=TAGS))
class VesselListView(generics.ListAPIView):
    serializer_class = VesselSerializer
    parser_classes = [JSONParser, MultiPartParser]

    def get_queryset(self) -> QuerySet[Vessel]:
        return Vessel.objects.visible_to(signed_in(self.request))

    @extend_schema(
        summary="Create or import a vessel",
        description="Send a vessel file as JSON, or upload one. A name and three dimensions are enough to start.",
        request={"application/json": body(inputs.Vessel), "multipart/form-data": VesselUploadSerializer},
        responses={201: VesselSerializer},
        parameters=[ACCEPT_FAULTS],
        tags=TAGS,
    )
    def post(self, request: Request) -> Response:
        user, check = signed_in(request), not accepts_faults(request)
        if request.content_type.startswith("multipart/"):
            return _created(request, services.import_vessel(user, uploads_in(request), check=check))
        snapshot = inputs.Snapshot(inputs.parse_vessel(request.data))
        return _created(request, services.create_vessel(user, snapshot, check=check))


@extend_schema(tags=TAGS)
class VesselView(VesselAPIView):
    @extend_schema(
        summary="Read a vessel's summary", description="The ETag is her particulars'.", responses=VesselSerializer
    )
    def get(self, request: Request, vessel_id: int) -> Response:
        particulars = sections.value_of(snapshot_of(self.vessel).vessel, sections.PARTICULARS)
        return Response(VesselSerializer(self.vessel).data, headers=etag(particulars))

    @extend_schema(
        summary="Change some of her particulars",
        request=body(inputs.Particulars, "Patch"),
        responses=VesselSerializer,
        parameters=[IF_MATCH, ACCEPT_FAULTS],
    )
    def patch(self, request: Request, vessel_id: int) -> Response:
        change_section(request, self.vessel, sections.PARTICULARS)
        return self.get(request, vessel_id)

    @extend_schema(summary="Delete a vessel", description="409 if she has an issued booklet.", responses={204: None})
    def delete(self, request: Request, vessel_id: int) -> Response:
        services.delete_vessel(self.vessel, signed_in(request))
        return Response(status=204)


class ExportView(VesselAPIView):
    @extend_schema(
        summary="Download the vessel file",
        parameters=[
            OpenApiParameter(
                "format", enum=list(exports.FORMATS), default="zip", description="Only the zip holds geometry."
            )
        ],
        responses={
            (200, media_type): body(inputs.Vessel) if suffix == "json" else OpenApiTypes.BINARY
            for suffix, media_type in exports.FORMATS.items()
        },
        tags=TAGS,
    )
    def get(self, request: Request, vessel_id: int) -> HttpResponse:
        return exports.export(snapshot_of(self.vessel), request.query_params.get("format", "zip"))


class CopyView(VesselAPIView):
    @extend_schema(summary="Copy as a sister", request=SisterSerializer, responses={201: VesselSerializer}, tags=TAGS)
    def post(self, request: Request, vessel_id: int) -> Response:
        name = validated(SisterSerializer, request.data)["name"]
        return _created(request, services.copy_vessel(self.vessel, signed_in(request), name))


class OverviewView(VesselAPIView):
    @extend_schema(
        summary="What is done, missing or at fault, and the capacities", responses=OverviewSerializer, tags=TAGS
    )
    def get(self, request: Request, vessel_id: int) -> Response:
        snapshot = snapshot_of(self.vessel)
        ship = model_status.ship_of(snapshot)
        overview: dict[str, Any] = {
            "steps": navigation.steps(self.vessel, snapshot),
            "faults": model_status.faults_of(self.vessel, snapshot),
            "warnings": model_warnings(ship) if ship else [],
            "spaces": list(ship.spaces.values()) if ship else None,
        }
        return Response(OverviewSerializer(overview, context={"ship": ship}).data)


@extend_schema(summary="Read the audit trail, newest first", tags=TAGS)
class AuditView(VesselRowsView, generics.ListAPIView):
    serializer_class = AuditEventSerializer
    queryset = AuditEvent.objects.select_related("user")

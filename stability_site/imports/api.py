"""Imports over REST."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.exceptions import NotFound
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from calc_engine.errors import InputError
from calc_engine.model import dump
from calc_engine.model.loading import AMOUNTS
from stability_site.core.api import validated
from stability_site.core.parsers import JSONParser, parse_json
from stability_site.core.users import signed_in
from stability_site.imports import geometry, tables, vessel_files
from stability_site.imports.forms import read_upload
from stability_site.imports.models import GeometryImport, Target
from stability_site.imports.table_views import template_file
from stability_site.jobs.api import job_schema, respond_with_job
from stability_site.vessels.access import VesselAPIView
from stability_site.vessels.api.editing import ACCEPT_FAULTS, accepts_faults
from stability_site.vessels.api.vessels import VesselUploadSerializer, uploads_in

_PLACEMENT = (
    "Any of `part`, `units`, `scale`, `bow`, `up`, `half` and `offset`, as in a vessel file; the rest is proposed."
)
_KIND = OpenApiParameter("kind", str, OpenApiParameter.PATH, enum=list(tables.KINDS))


class GeometryUploadSerializer(serializers.Serializer):
    file = serializers.FileField()
    target = serializers.ChoiceField(Target.choices, default=Target.HULL)
    placement = serializers.CharField(default="{}", help_text=f"JSON. {_PLACEMENT}")


class PlacementSerializer(serializers.Serializer):
    placement = serializers.DictField(help_text=_PLACEMENT)


class GeometryImportSerializer(serializers.ModelSerializer):
    state = serializers.CharField(help_text="`reading`, `ready`, `refused` or `interrupted`.")
    preview = serializers.DictField(
        allow_null=True,
        help_text="`placement` with the `reasons` for what was proposed; `bounds` and `volume`; the repair's `changes` "
        "and `warnings`; `problems` and `faults` if it was refused; a GHS file's `tanks` and `points`.",
    )

    class Meta:
        model = GeometryImport
        fields = ["id", "name", "target", "state", "job", "preview", "created_at"]


class ConfirmationSerializer(serializers.Serializer):
    details = serializers.DictField(required=False, help_text="The `name` and other keys of the space or appendage.")
    tanks = serializers.ListField(
        child=serializers.CharField(), default=list, help_text="Tanks to take from a GHS file."
    )
    points = serializers.DictField(
        child=serializers.CharField(),
        required=False,
        help_text="Critical points to take, each with its kind of opening.",
    )
    reaches_deck = serializers.BooleanField(default=False, help_text="Overrules `wetted_only`.")


class ConfirmedSerializer(serializers.Serializer):
    file = serializers.CharField(help_text="The name by which the vessel knows the repaired solid.")


class TableImportSerializer(serializers.Serializer):
    file = serializers.FileField(required=False, help_text="CSV or XLSX.")
    text = serializers.CharField(required=False, trim_whitespace=False, help_text="Instead of a file.")
    condition = serializers.CharField(
        default="", max_length=120, help_text="For weights and fillings: a condition's name. It is made if it is new."
    )
    replace = serializers.BooleanField(default=False, help_text="Empty the condition's weights, or tanks, first.")
    decimal_mark = serializers.ChoiceField(["point", "comma"], required=False)
    go_by = serializers.ChoiceField(AMOUNTS, required=False, help_text="For fillings that give several amounts.")
    preview = serializers.BooleanField(default=False, help_text="Check the table, and change nothing.")


class TableImportedSerializer(serializers.Serializer):
    imported = serializers.BooleanField()
    entries = serializers.ListField(
        child=serializers.DictField(), help_text="As in a vessel file, each with its `row`."
    )
    notes = serializers.ListField(child=serializers.CharField(), help_text="What was left out or converted.")


class GeometryImportViewSet(
    VesselAPIView, mixins.ListModelMixin, mixins.RetrieveModelMixin, mixins.DestroyModelMixin, viewsets.GenericViewSet
):
    """Geometry files that have been uploaded and are not yet confirmed."""

    queryset = GeometryImport.objects.none()
    serializer_class = GeometryImportSerializer
    lookup_value_converter = "int"
    parser_classes = [MultiPartParser]

    def get_queryset(self) -> QuerySet[GeometryImport]:
        return self.vessel.geometry_imports.select_related("job")

    def perform_destroy(self, instance: GeometryImport) -> None:
        geometry.discard(instance)

    @job_schema(request=GeometryUploadSerializer)
    def create(self, request: Request, vessel_id: int) -> Response:
        """Upload a hull or another shape. The job's result holds the `import`'s id, its `state` and its `preview`."""
        values = validated(GeometryUploadSerializer, request.data)

        def start() -> Any:
            file, placement = values["file"], parse_json(values["placement"])
            user = signed_in(request)
            return geometry.upload(self.vessel, user, file.name, read_upload(file), values["target"], placement).job

        return respond_with_job(request, start)

    @job_schema(request=PlacementSerializer)
    @action(detail=True, methods=["post"], parser_classes=[JSONParser])
    def preview(self, request: Request, vessel_id: int, pk: int) -> Response:
        """Place and repair the file again."""
        draft, placement = self.get_object(), validated(PlacementSerializer, request.data)["placement"]
        return respond_with_job(request, lambda: geometry.start_preview(draft, signed_in(request), placement))

    @extend_schema(request=ConfirmationSerializer, responses=ConfirmedSerializer)
    @action(detail=True, methods=["post"], parser_classes=[JSONParser])
    def confirm(self, request: Request, vessel_id: int, pk: int) -> Response:
        """Give the vessel what was previewed. Answers 409 unless the import is `ready`."""
        draft = self.get_object()
        return Response(
            {"file": geometry.confirm(draft, signed_in(request), **validated(ConfirmationSerializer, request.data))}
        )


class TableImportView(VesselAPIView):
    parser_classes = [MultiPartParser, JSONParser]

    @extend_schema(request=TableImportSerializer, responses=TableImportedSerializer, parameters=[_KIND])
    def post(self, request: Request, vessel_id: int, kind: str) -> Response:
        """Import every row of a table, or none. A problem's `field` names its row and column."""
        if kind not in tables.KINDS:
            raise NotFound
        values = validated(TableImportSerializer, request.data)
        if ("file" in values) == ("text" in values):
            raise InputError("send either a `file` or `text`", "file")
        source = values.get("text") or read_upload(values["file"], tables.LARGEST_TABLE)
        decimal = {"point": ".", "comma": ","}.get(values.get("decimal_mark", ""))
        wanted = tables.Request(kind, source, values["condition"], values["replace"], decimal, values.get("go_by"))
        preview = values["preview"]
        found = tables.check(self.vessel, wanted) if preview else tables.apply(self.vessel, signed_in(request), wanted)
        entries = [{"row": entry.row, "name": entry.name, **dump(entry.value)} for entry in found.entries]
        return Response({"imported": not preview, "entries": entries, "notes": found.notes})


class TableTemplateView(VesselAPIView):
    @extend_schema(
        responses={(200, "*/*"): OpenApiTypes.BINARY},
        parameters=[_KIND, OpenApiParameter("suffix", str, OpenApiParameter.PATH, enum=["csv", "xlsx"])],
    )
    def get(self, request: Request, vessel_id: int, kind: str, suffix: str) -> HttpResponse:
        """A table to fill in."""
        return template_file(self.vessel, kind, suffix)


class VesselImportView(APIView):
    parser_classes = [MultiPartParser]

    @job_schema(
        operation_id="vessels_import",
        summary="Import a vessel as a job",
        description="For a vessel that is slow to build. The job's result gives her id as `vessel`, and her `url`.",
        request=VesselUploadSerializer,
        parameters=[ACCEPT_FAULTS],
        tags=["vessels"],
    )
    def post(self, request: Request) -> Response:
        user, check = signed_in(request), not accepts_faults(request)
        return respond_with_job(request, lambda: vessel_files.start(user, uploads_in(request), check=check))

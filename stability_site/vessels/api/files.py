"""A vessel's geometry files over REST."""

from typing import Any

from django.db.models import F
from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework import serializers, viewsets
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from calc_engine.model.base import clean_name
from stability_site.core.api import validated
from stability_site.core.downloads import download
from stability_site.core.users import signed_in
from stability_site.vessels import services
from stability_site.vessels.access import VesselRowsView
from stability_site.vessels.api.editing import ACCEPT_FAULTS, accepts_faults, flag
from stability_site.vessels.models import GeometryFile
from stability_site.vessels.storage.files import Upload


class GeometryFileSerializer(serializers.ModelSerializer):
    sha256 = serializers.CharField(source="stored_id")
    size = serializers.IntegerField(help_text="In bytes.")

    class Meta:
        model = GeometryFile
        fields = ["id", "name", "sha256", "size", "original_name", "report"]


class FileUploadSerializer(serializers.Serializer):
    file = serializers.FileField(max_length=200)

    def validate_file(self, file: Any) -> Any:
        try:
            clean_name(file.name)
        except ValueError as error:
            raise serializers.ValidationError(f"Its name {error}.") from None
        return file


@extend_schema(tags=["geometry files"])
@extend_schema_view(
    list=extend_schema(summary="List the vessel's geometry files"),
    retrieve=extend_schema(summary="Read what is known of a file"),
)
class FileViewSet(VesselRowsView, viewsets.ReadOnlyModelViewSet):
    serializer_class = GeometryFileSerializer
    queryset = GeometryFile.objects.annotate(size=F("stored__size"))
    parser_classes = [MultiPartParser]
    lookup_value_converter = "int"

    @extend_schema(
        summary="Upload a geometry file",
        description="Stored as it is, under its own name, for the `file` of the hull, an appendage or a space. "
        "It is read, and refused if need be, once a shape names it. It replaces a file of the same name.",
        request=FileUploadSerializer,
        responses={201: GeometryFileSerializer},
        parameters=[ACCEPT_FAULTS],
    )
    def create(self, request: Request, vessel_id: int) -> Response:
        file = validated(FileUploadSerializer, request.data)["file"]
        name = clean_name(file.name)
        services.attach_file(
            self.vessel, signed_in(request), name, Upload(file.read()), accept_faults=accepts_faults(request)
        )
        return Response(self.get_serializer(self.filter_queryset(self.get_queryset()).get(name=name)).data, 201)

    @extend_schema(summary="Delete a file that no shape names", responses={204: None})
    def destroy(self, request: Request, vessel_id: int, pk: int) -> Response:
        services.detach_file(self.get_object(), signed_in(request))
        return Response(status=204)

    @extend_schema(
        summary="Download a file",
        parameters=[OpenApiParameter("original", bool, description="As it was uploaded, before any repair.")],
        responses={(200, "application/octet-stream"): OpenApiTypes.BINARY},
    )
    @action(detail=True)
    def content(self, request: Request, vessel_id: int, pk: int) -> HttpResponse:
        file = self.get_object()
        original = file.original if flag(request, "original") else None
        name = file.original_name if original else file.name
        return download((original or file.stored).content, name, "application/octet-stream")

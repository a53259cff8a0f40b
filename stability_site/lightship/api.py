"""Results and reports of measurements. The readings themselves are sections of the vessel."""

from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from calc_engine.errors import InputError
from calc_engine.lightship.roll_log import RollLog
from calc_engine.model import Lightship, dump
from calc_engine.results import to_json
from stability_site.core.api import validated
from stability_site.core.users import signed_in
from stability_site.jobs.api import job_schema, respond_with_job
from stability_site.lightship import services
from stability_site.lightship.measurements import Measurement
from stability_site.vessels.access import VesselAPIView
from stability_site.vessels.api.schemas import body, result_schema
from stability_site.vessels.editing.changes import version_of
from stability_site.vessels.storage.snapshots import snapshot_of

TAGS = ["lightship"]
NAME = OpenApiParameter("name", str, required=True, description="Of the inclining or survey.")


class TableUploadSerializer(serializers.Serializer):
    file = serializers.FileField(help_text="CSV or XLSX.")


def _name(request: Request) -> str:
    return request.query_params.get("name", "")


def _uploaded(request: Request) -> bytes:
    return validated(TableUploadSerializer, request.data)["file"].read()


class ResultView(VesselAPIView):
    kind: Measurement

    def get(self, request: Request, vessel_id: int) -> Response:
        return Response(to_json(services.calculated(self.vessel, self.kind, _name(request))[1]))


class ReportView(VesselAPIView):
    kind: Measurement
    checkers_may_post = True

    def post(self, request: Request, vessel_id: int) -> Response:
        user = signed_in(request)
        return respond_with_job(request, lambda: services.start_report(self.vessel, user, self.kind, _name(request)))


class TableView(VesselAPIView):
    kind: Measurement
    key: str
    parser_classes = (MultiPartParser,)

    def put(self, request: Request, vessel_id: int) -> Response:
        given, name = snapshot_of(self.vessel).vessel, _name(request)
        if (entered := services.stored(given, self.kind, name)) is None:
            raise InputError(f"there is nothing to add the table to: save the section `{self.kind.key}` first")
        data, _ = services.with_table(given, self.kind, dump(entered), self.key, _uploaded(request))
        return Response(
            dump(services.save(self.vessel, signed_in(request), self.kind, name, data, version_of(entered)))
        )


def views_of(kind: Measurement) -> dict[str, Any]:
    """By the end of their path."""
    word, parameters = kind.slug.replace("-", "_"), [NAME] if kind.named else []
    shared: dict[str, Any] = {"tags": TAGS, "parameters": parameters}

    def view(base: type, described: dict[str, Any], **attributes: Any) -> Any:
        made: Any = type(base.__name__, (base,), {"kind": kind, **attributes})
        return extend_schema_view(**described)(made).as_view()

    result = extend_schema(
        operation_id=f"{word}_result",
        summary=f"{kind.title}: the result",
        description=f"{kind.introduction} The readings are the section `{kind.key}`.",
        responses=result_schema(kind.result, kind.result.__name__),
        **shared,
    )
    report = job_schema(operation_id=f"{word}_pdf", summary=f"{kind.title}: the report", request=None, **shared)
    views = {"": view(ResultView, {"get": result}), "pdf/": view(ReportView, {"post": report})}
    for key, table in kind.tables.items():
        upload = extend_schema(
            operation_id=f"{word}_{key}_upload",
            summary=f"{kind.title}: replace `{key}` from a table",
            description=f"Its columns are {table.header}.",
            request=TableUploadSerializer,
            responses=body(kind.model),
            **shared,
        )
        views[f"{key}/"] = view(TableView, {"put": upload}, key=key)
    return views


class AdoptView(VesselAPIView):
    @extend_schema(
        operation_id="inclining_adopt",
        summary="Adopt the result of an inclining or survey as the lightship",
        request=None,
        responses=body(Lightship),
        parameters=[NAME],
        tags=TAGS,
    )
    def post(self, request: Request, vessel_id: int) -> Response:
        return Response(services.adopt(self.vessel, signed_in(request), _name(request)).model_dump(mode="json"))


class LogView(VesselAPIView):
    parser_classes = (MultiPartParser,)
    checkers_may_post = True

    @extend_schema(
        operation_id="roll_log_result",
        summary="The period of roll from a log of time and angle",
        request=TableUploadSerializer,
        responses=result_schema(RollLog, "RollLog"),
        tags=TAGS,
    )
    def post(self, request: Request, vessel_id: int) -> Response:
        return Response(to_json(services.fit_log(_uploaded(request))))


class LogReportView(LogView):
    @job_schema(operation_id="roll_log_pdf", summary="The report of a log", request=TableUploadSerializer, tags=TAGS)
    def post(self, request: Request, vessel_id: int) -> Response:
        log = services.fit_log(_uploaded(request))
        return respond_with_job(request, lambda: services.start_log_report(self.vessel, signed_in(request), log))

"""Studies over REST. Each kind has routes of its own, so that the OpenAPI document gives its options and result."""

from typing import Any

from django.http import HttpResponse
from django.urls import reverse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, inline_serializer
from pydantic import create_model
from rest_framework import generics, serializers
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response

from calc_engine.errors import NoEquilibriumError
from calc_engine.model import dump
from calc_engine.results import to_json
from stability_site.core.errors import Conflict
from stability_site.core.users import signed_in
from stability_site.jobs.api import job_schema, respond_with_job
from stability_site.reporting.spreadsheets import tables_in
from stability_site.studies import downloads, services
from stability_site.studies.models import strict_json
from stability_site.studies.options import from_data, from_query, query_parameters
from stability_site.studies.study import STUDIES, Detail, Study, by_slug, with_query
from stability_site.vessels.access import VesselAPIView
from stability_site.vessels.api.schemas import body, result_schema
from stability_site.vessels.storage.snapshots import snapshot_of

TAGS = ["studies"]


class StoredSerializer(serializers.Serializer):
    current = serializers.BooleanField(help_text="Whether there is a result for the inputs as they are now.")
    verdict = serializers.CharField(allow_null=True, help_text="Only a current result has one.")
    calculated_at = serializers.DateTimeField(source="stored.calculated_at", allow_null=True)
    engine_version = serializers.CharField(source="stored.engine_version", allow_null=True)


class StandingSerializer(StoredSerializer):
    study = serializers.CharField(source="study.slug")
    title = serializers.CharField(source="study.title")
    url = serializers.SerializerMethodField()
    job = serializers.UUIDField(source="job.pk", allow_null=True, help_text="An attempt that has not succeeded.")

    def get_url(self, now: services.StudyStatus) -> str:
        address = with_query(reverse(f"api-study-{now.study.slug}", args=[now.vessel.pk]), now.options)
        return str(self.context["request"].build_absolute_uri(address))


class TableSerializer(serializers.Serializer):
    id = serializers.CharField()
    title = serializers.CharField()
    csv_url = serializers.URLField()
    xlsx_url = serializers.URLField()


class StudyList(VesselAPIView, generics.GenericAPIView):
    serializer_class = StandingSerializer

    @extend_schema(operation_id="studies_list", tags=TAGS, responses=StandingSerializer(many=True))
    def get(self, request: Request, vessel_id: int) -> Response:
        """The studies that the vessel is ready for, and where each stands with its default options."""
        found: Any = services.statuses(self.vessel, snapshot_of(self.vessel))
        return self.get_paginated_response(self.get_serializer(self.paginate_queryset(found), many=True).data)


def _names(*slugs: str) -> tuple[str, str]:
    """For operations, and for components."""
    name = "_".join(slugs).replace("-", "_")
    return f"studies_{name}", name.title().replace("_", "")


def study_view(study: Study) -> Any:
    operation, component = _names(study.slug)
    fields = {
        "options": serializers.DictField(),
        "result": result_schema(study.result, f"{component}Result")(allow_null=True),
    }

    # Two features may both call their class `Options`.
    named_options = create_model(f"{component}Options", __base__=study.options)

    class StudyView(VesselAPIView):
        checkers_may_post = True

        @extend_schema(
            operation_id=f"{operation}_retrieve",
            summary=study.title,
            description=f"{study.description} This is the stored result: check `current` before relying on it.",
            tags=TAGS,
            parameters=query_parameters(study.options),
            responses=type(f"{component}Study", (StandingSerializer,), fields),
        )
        def get(self, request: Request, vessel_id: int) -> Response:
            snapshot = snapshot_of(self.vessel)
            options = from_query(study.options, study.choices, snapshot.vessel, request.query_params)
            now = services.status(self.vessel, snapshot, study, options)
            result = services.stored_data(now.stored.pk, strict=True) if now.stored else None
            status = StandingSerializer(now, context={"request": request}).data
            return Response({**status, "options": options.model_dump(mode="json"), "result": result})

        @job_schema(
            operation_id=f"{operation}_calculate",
            summary=f"Calculate: {study.title}",
            description="The job's result gives the `verdict`, and the `url` of the stored result.",
            tags=TAGS,
            request=body(named_options) if study.options.model_fields else None,
        )
        def post(self, request: Request, vessel_id: int) -> Response:
            def start() -> Any:
                # The address's options hold too, so that a client can post to the `url` that it was given.
                vessel = snapshot_of(self.vessel).vessel
                options = from_query(study.options, study.choices, vessel, request.query_params)
                given = dump(options) | request.data if isinstance(request.data, dict) else request.data
                options = from_data(study.options, study.choices, vessel, given)
                return services.start(self.vessel, signed_in(request), study, options)

            return respond_with_job(request, start)

    return StudyView.as_view()


class _StoredView(VesselAPIView):
    checkers_may_post = True

    def shown(self, slug: str, detail: str | None = None) -> services.Shown:
        query = self.request.query_params
        study = by_slug(STUDIES.values(), slug)
        try:
            shown = services.asked_for(self.vessel, study, query, detail or query.get("detail", ""))
        except NoEquilibriumError as error:
            raise Conflict(str(error)) from None
        if shown is None:
            raise NotFound("This study has not been calculated with these options.")
        return shown


def detail_view(study: Study, detail: Detail) -> Any:
    operation, component = _names(study.slug, detail.slug)
    fields = {"current": serializers.BooleanField(), "result": result_schema(detail.result, f"{component}Detail")()}

    class DetailView(_StoredView):
        @extend_schema(
            operation_id=f"{operation}_retrieve",
            summary=f"{study.title}: {detail.title}",
            description="Worked out on request, from the stored result's own inputs.",
            tags=TAGS,
            parameters=query_parameters(study.options, detail.parameters),
            responses=inline_serializer(f"{component}StudyDetail", fields),
        )
        def get(self, request: Request, vessel_id: int) -> Response:
            shown = self.shown(study.slug, detail.slug)
            result = strict_json(to_json(shown.result, detail.result))
            return Response({"current": shown.current, "result": result})

    return DetailView.as_view()


_WHICH = [
    OpenApiParameter("study", {"type": "string", "enum": sorted(STUDIES)}, OpenApiParameter.PATH),
    OpenApiParameter("detail", str, description="A detail's name, in place of the whole study."),
]
_SAME_QUERY = "The study's options and a detail's parameters go in the query, as when reading the result."
SPREADSHEET = [
    OpenApiParameter("form", {"type": "string", "enum": list(downloads.FORMATS)}, OpenApiParameter.PATH),
    OpenApiParameter("table", str, description="A table's id. Without it, XLSX holds every table."),
]


class TableList(_StoredView, generics.GenericAPIView):
    serializer_class = TableSerializer

    @extend_schema(
        operation_id="studies_tables_list",
        summary="The tables of a stored result",
        description=_SAME_QUERY,
        tags=TAGS,
        parameters=_WHICH,
        responses=TableSerializer(many=True),
    )
    def get(self, request: Request, vessel_id: int, study: str) -> Response:
        def address(form: str, table: str) -> str:
            path = reverse("api-studies-tables", args=[vessel_id, study, form])
            query = request.query_params.copy()
            query["table"] = table
            return request.build_absolute_uri(f"{path}?{query.urlencode()}")

        listed: Any = [
            {"id": name, "title": table.title, "csv_url": address("csv", name), "xlsx_url": address("xlsx", name)}
            for name, table in tables_in(self.shown(study).blocks()).items()
        ]
        return self.get_paginated_response(self.paginate_queryset(listed))


class Tables(_StoredView):
    @extend_schema(
        operation_id="studies_tables_download",
        summary="Download tables as CSV or XLSX",
        description=_SAME_QUERY,
        tags=TAGS,
        parameters=[*_WHICH, *SPREADSHEET],
        responses={(200, "*/*"): OpenApiTypes.BINARY},
    )
    def get(self, request: Request, vessel_id: int, study: str, form: str) -> HttpResponse:
        return downloads.study_spreadsheet(self.shown(study), form, request.query_params.get("table", ""))

    @job_schema(
        operation_id="studies_tables_write",
        summary="Write tables as a job",
        description=f"For a large workbook, which is then the job's file. {_SAME_QUERY}",
        tags=TAGS,
        parameters=[*_WHICH, *SPREADSHEET],
        request=None,
    )
    def post(self, request: Request, vessel_id: int, study: str, form: str) -> Response:
        user, table = signed_in(request), request.query_params.get("table", "")
        return respond_with_job(request, lambda: downloads.start_spreadsheet(self.shown(study), user, form, table))


class Pdf(_StoredView):
    @job_schema(
        operation_id="studies_pdf",
        summary="Print a stored result",
        description=f"The PDF is the job's file. {_SAME_QUERY}",
        tags=TAGS,
        parameters=_WHICH,
        request=None,
    )
    def post(self, request: Request, vessel_id: int, study: str) -> Response:
        return respond_with_job(request, lambda: downloads.start_pdf(self.shown(study), signed_in(request)))

"""Submitting conditions over REST, and reading the results of stored ones."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field, inline_serializer
from pydantic import Field
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from calc_engine import model
from calc_engine.calculate import ConditionResult
from calc_engine.errors import InputError
from calc_engine.model.base import Angle, Model
from calc_engine.results import to_json
from calc_engine.rules.compliance import Instrument
from stability_site.conditions import presenting, services, standard
from stability_site.conditions.handlers import published
from stability_site.conditions.summary import Summary
from stability_site.core.errors import ProblemSerializer
from stability_site.core.users import signed_in
from stability_site.jobs.api import job_schema, respond_with_job
from stability_site.jobs.models import Job
from stability_site.studies.api import SPREADSHEET, StoredSerializer
from stability_site.studies.models import unpack
from stability_site.studies.options import from_query, query_parameters
from stability_site.vessels import services as vessels
from stability_site.vessels.access import VesselAPIView
from stability_site.vessels.api.parts import without_stored_keys
from stability_site.vessels.api.schemas import body, result_schema
from stability_site.vessels.models import Condition
from stability_site.vessels.storage.snapshots import snapshot_of

TAGS = ["conditions"]
_ANSWER = "The job's `result` is a `ConditionResult`, with the `engine_version` and the vessel's `inputs_digest`."


class Heels(Model):
    heels: tuple[Angle, ...] | None = Field(
        None, max_length=721, description="At which to list GZ. By default 0° to 90°, towards the side she lists."
    )
    damage: bool = Field(
        False, description="Flood her too, so that `compliance` is complete. That may take a minute or more."
    )


class HeelsAndReport(Heels):
    pdf: bool = Field(False, description="Also print the condition's report, which becomes the job's file.")


class Batch(Model):
    conditions: tuple[model.Condition, ...] = Field(min_length=1, max_length=services.MOST_IN_A_BATCH)


class _Calculating(VesselAPIView):
    checkers_may_post = True

    def asked(self, kind: type[Model]) -> dict[str, Any]:
        return dict(from_query(kind, {}, snapshot_of(self.vessel).vessel, self.request.query_params))

    def submit(self, request: Request, data: Any) -> Job:
        return services.submit(self.vessel, signed_in(request), data, **self.asked(HeelsAndReport))


class Submit(_Calculating):
    @job_schema(
        operation_id="conditions_submit",
        summary="Calculate a condition without storing it",
        description=_ANSWER,
        tags=TAGS,
        request=body(model.Condition),
        parameters=query_parameters(HeelsAndReport),
    )
    def post(self, request: Request, vessel_id: int) -> Response:
        return respond_with_job(request, lambda: self.submit(request, without_stored_keys(request.data)))


class SubmitStored(_Calculating):
    @job_schema(
        operation_id="conditions_submit_stored",
        summary="Calculate a stored condition",
        description=_ANSWER,
        tags=TAGS,
        request=None,
        parameters=query_parameters(HeelsAndReport),
    )
    def post(self, request: Request, vessel_id: int, pk: int) -> Response:
        def start() -> Job:
            if request.data:
                raise InputError("this route takes no body; to calculate a changed condition, post it to ../calculate/")
            return self.submit(request, vessels.part_of(get_object_or_404(self.vessel.conditions, pk=pk)))

        return respond_with_job(request, start)


class SubmitBatch(_Calculating):
    @job_schema(
        operation_id="conditions_submit_batch",
        summary="Calculate many conditions without storing them",
        description="A fault in any refuses all. The job's `result.conditions` holds a `ConditionResult` for each.",
        tags=TAGS,
        request=body(Batch),
        parameters=query_parameters(Heels),
    )
    def post(self, request: Request, vessel_id: int) -> Response:
        def start() -> Job:
            if not isinstance(request.data, dict) or set(request.data) != {"conditions"}:
                raise InputError("the body has one key, `conditions`, which holds the list", "conditions")
            entries = request.data["conditions"]
            entries = list(map(without_stored_keys, entries)) if isinstance(entries, list) else entries
            return services.submit_batch(self.vessel, signed_in(request), entries, **self.asked(Heels))

        return respond_with_job(request, start)


class AddedSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    name = serializers.CharField()


class AddStandard(VesselAPIView):
    @extend_schema(
        operation_id="conditions_add_standard",
        summary="Add the standard conditions that follow from a departure",
        description="Arrival, a fishing vessel's poor catch, and if asked for each of them iced (IS Code B/3.4).",
        tags=TAGS,
        request=body(standard.StandardConditions),
        responses={201: inline_serializer("AddedConditions", {"conditions": AddedSerializer(many=True)})},
    )
    def post(self, request: Request, vessel_id: int, pk: int) -> Response:
        departure = get_object_or_404(self.vessel.conditions, pk=pk)
        added = standard.add(departure, signed_in(request), model.parse(standard.StandardConditions, request.data))
        return Response({"conditions": AddedSerializer(added, many=True).data}, 201)


class ConditionStandingSerializer(StoredSerializer):
    id = serializers.IntegerField(source="row.pk")
    name = serializers.CharField(source="row.name")
    problems = ProblemSerializer(source="stored.problems", many=True, allow_null=True, help_text="Why it was refused.")
    compliance = serializers.CharField(
        allow_null=True, help_text="Over everything that applies to her, as `verdict` is over the intact criteria."
    )
    instruments = serializers.SerializerMethodField()
    summary = serializers.SerializerMethodField()

    @extend_schema_field(result_schema(list[Instrument], "Instruments"))
    def get_instruments(self, now: services.StoredCondition) -> Any:
        return to_json(now.instruments, list[Instrument])

    @extend_schema_field(result_schema(Summary | None, "ConditionSummary"))
    def get_summary(self, now: services.StoredCondition) -> Any:
        return now.stored.summary if now.stored else None


class ResultList(_Calculating, generics.GenericAPIView):
    queryset = Condition.objects.none()
    serializer_class = ConditionStandingSerializer

    @extend_schema(
        operation_id="conditions_results_list",
        summary="The stored conditions' main figures and verdicts",
        description="Check `current` before relying on an entry.",
        tags=TAGS,
        responses=ConditionStandingSerializer(many=True),
    )
    def get(self, request: Request, vessel_id: int) -> Response:
        ids = self.paginate_queryset(self.vessel.conditions.values_list("pk", flat=True))
        found = services.stored_conditions(self.vessel, snapshot_of(self.vessel), ids)
        return self.get_paginated_response(self.get_serializer(found, many=True).data)

    @job_schema(
        operation_id="conditions_results_refresh",
        summary="Bring the stored conditions' results up to date",
        description="Calculates those that have no current result.",
        tags=TAGS,
        request=None,
    )
    def post(self, request: Request, vessel_id: int) -> Response:
        return respond_with_job(request, lambda: services.refresh(self.vessel, signed_in(request)))


class Result(VesselAPIView):
    @extend_schema(
        operation_id="conditions_result_retrieve",
        summary="A stored condition's latest result",
        description="Check `current` before relying on it.",
        tags=TAGS,
        responses=type(
            "StoredConditionResult",
            (ConditionStandingSerializer,),
            {"result": result_schema(ConditionResult, "ConditionResult")(allow_null=True)},
        ),
    )
    def get(self, request: Request, vessel_id: int, pk: int) -> Response:
        now = presenting.stored_condition(self.vessel, snapshot_of(self.vessel), pk)
        result = published(unpack(now.stored.data, strict=True)) if now.stored and now.stored.data else None
        found = ConditionStandingSerializer(now).data
        if result:
            result |= {"compliance": found["compliance"] or "not_evaluated", "instruments": found["instruments"]}
        return Response({**found, "result": result})


class Tables(VesselAPIView):
    @extend_schema(
        operation_id="conditions_tables_download",
        summary="Download a stored condition's tables as CSV or XLSX",
        description="Among their ids are `weights`, `tanks`, `gz` and `criteria`.",
        tags=TAGS,
        parameters=SPREADSHEET,
        responses={(200, "*/*"): OpenApiTypes.BINARY},
    )
    def get(self, request: Request, vessel_id: int, pk: int, form: str) -> HttpResponse:
        return presenting.spreadsheet(self.vessel, pk, form, request.query_params.get("table", ""))

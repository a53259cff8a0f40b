"""Jobs over REST, and the common answer of every route that submits one."""

import hashlib
import json
from collections.abc import Callable
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db.models import QuerySet
from django.http import HttpResponse, QueryDict
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, extend_schema, extend_schema_view
from rest_framework import mixins, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.exceptions import NotFound, ValidationError
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse

from stability_site.core.api import validated
from stability_site.core.downloads import download
from stability_site.core.errors import Conflict, ProblemSerializer
from stability_site.core.users import signed_in
from stability_site.jobs import services
from stability_site.jobs.access import check_may_cancel, visible_jobs
from stability_site.jobs.models import Job, State

LONGEST_WAIT = 30
LONGEST_KEY = 255


class WaitSerializer(serializers.Serializer):
    wait = serializers.FloatField(
        min_value=0, max_value=LONGEST_WAIT, default=0, help_text="Seconds to wait for the job to end before answering."
    )


class JobFilterSerializer(serializers.Serializer):
    vessel = serializers.IntegerField(required=False, min_value=1, max_value=2**63 - 1)
    state = serializers.ChoiceField(State.choices, required=False)


class JobSummarySerializer(serializers.ModelSerializer):
    url = serializers.HyperlinkedIdentityField("api-job-detail")
    user = serializers.CharField(source="user.username")
    problems = ProblemSerializer(many=True)
    result_url = serializers.SerializerMethodField()
    file_url = serializers.SerializerMethodField()

    class Meta:
        model = Job
        fields = [
            *("id", "url", "kind", "title", "vessel", "user", "state", "progress", "message", "problems"),
            *("result_url", "file_url", "created_at", "started_at", "finished_at"),
        ]

    def get_result_url(self, job: Job) -> str | None:
        return reverse("api-job-result", [job.pk], request=self.context["request"]) if job.succeeded else None

    def get_file_url(self, job: Job) -> str | None:
        return reverse("api-job-file", [job.pk], request=self.context["request"]) if job.has_file else None


class JobSerializer(JobSummarySerializer):
    result = serializers.JSONField(help_text="Null until the job has succeeded. Each route says what it holds.")

    class Meta(JobSummarySerializer.Meta):
        fields = [*JobSummarySerializer.Meta.fields, "result"]


def job_schema(**options: Any) -> Callable[[Any], Any]:
    """`extend_schema` for a view that answers with `respond_with_job`."""
    key = OpenApiParameter(
        "Idempotency-Key",
        {"type": "string", "maxLength": LONGEST_KEY},
        OpenApiParameter.HEADER,
        description="Repeating a request with the same key returns the first job instead of starting another.",
    )
    responses = {
        200: OpenApiResponse(JobSerializer, "The job has ended; its `state` says how."),
        202: OpenApiResponse(JobSerializer, "The job has been accepted. Follow it at `Location`."),
    }
    return extend_schema(
        parameters=[WaitSerializer, key, *options.pop("parameters", ())], responses=responses, **options
    )


def _file_digest(file: UploadedFile) -> str:
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    file.seek(0)
    return digest.hexdigest()


def _request_digest(request: Request) -> str:
    body = dict(request.data.lists()) if isinstance(request.data, QueryDict) else request.data
    query = {name: values for name, values in request.query_params.lists() if name != "wait"}
    return hashlib.sha256(
        json.dumps([request.path, query, body], sort_keys=True, default=_file_digest).encode()
    ).hexdigest()


def respond_with_job(request: Request, start: Callable[[], Job]) -> Response:
    """Call `start` once for each `Idempotency-Key`, wait as `?wait=` asks, and answer with the job."""
    seconds = validated(WaitSerializer, request.query_params)["wait"]
    key = request.headers.get("Idempotency-Key", "").strip()
    if len(key) > LONGEST_KEY or "\x00" in key:
        raise ValidationError({"Idempotency-Key": f"Use text of at most {LONGEST_KEY} characters."})
    job = services.submit_once(signed_in(request), key, _request_digest(request), start) if key else start()
    if seconds:
        job = services.wait(job, seconds)
    body = JobSerializer(job, context={"request": request}).data
    return Response(body, status=200 if job.finished else 202, headers={"Location": body["url"]})


@extend_schema_view(list=extend_schema(parameters=[JobFilterSerializer], responses=JobSummarySerializer))
class JobViewSet(mixins.ListModelMixin, viewsets.GenericViewSet):
    """The jobs of the vessels that you work on, newest first."""

    queryset = Job.objects.none()
    lookup_value_converter = "uuid"

    def get_serializer_class(self) -> type[JobSummarySerializer]:
        return JobSummarySerializer if self.action == "list" else JobSerializer

    def get_queryset(self) -> QuerySet[Job]:
        wanted = validated(JobFilterSerializer, self.request.query_params) if self.action == "list" else {}
        return visible_jobs(signed_in(self.request)).filter(**wanted)

    def _succeeded(self) -> Job:
        job = self.get_object()
        if not job.succeeded:
            raise Conflict(f"The job has no result: its state is {job.state}. {job.message}".strip())
        return job

    @extend_schema(parameters=[WaitSerializer])
    def retrieve(self, request: Request, pk: str) -> Response:
        """A job's state and progress, and its result once it has one."""
        job = services.wait(self.get_object(), validated(WaitSerializer, request.query_params)["wait"])
        return Response(self.get_serializer(job).data)

    @extend_schema(responses={200: OpenApiTypes.ANY})
    @action(detail=True)
    def result(self, request: Request, pk: str) -> Response:
        """The result alone. Answers 409 unless the job has succeeded."""
        result = self._succeeded().result
        return Response({} if result is None else result)

    @extend_schema(responses={(200, "*/*"): OpenApiTypes.BINARY})
    @action(detail=True)
    def file(self, request: Request, pk: str) -> HttpResponse:
        """The file that the job made, such as a PDF. Answers 409 unless the job has succeeded."""
        job = self._succeeded()
        if not job.has_file:
            raise NotFound("This job made no file.")
        return download(job.file.content, job.file.name, job.file.content_type)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, pk: str) -> Response:
        """Stop a job. Answers 409 if it has already succeeded or failed."""
        job = self.get_object()
        check_may_cancel(signed_in(request), job)
        if not services.cancel(job) and job.state != State.CANCELLED:
            raise Conflict(f"The job has already {job.state}.")
        return Response(self.get_serializer(job).data)

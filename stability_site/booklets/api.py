"""Booklets and their review over REST."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import generics
from rest_framework.exceptions import NotFound
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from calc_engine.results import to_json
from stability_site.accounts.api import IsAdministrator
from stability_site.booklets import comparing, kept_files, rechecking, serializers, services, step_inputs
from stability_site.booklets.access import Member, member_of, visible_booklets
from stability_site.booklets.models import Booklet, Comment, FileKind
from stability_site.booklets.serializers import BookletSerializer, CommentSerializer
from stability_site.core.users import signed_in
from stability_site.jobs.api import job_schema, respond_with_job
from stability_site.studies.models import strict_json
from stability_site.vessels.api.schemas import body, result_schema

in_booklets = extend_schema(tags=["booklets"])


@in_booklets
class MemberView(APIView):
    member: Member

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self.member = member_of(signed_in(request), kwargs["vessel_id"])

    def described(self, pk: int) -> Response:
        return Response(BookletSerializer(self.member.booklet(pk), context={"request": self.request}).data)


@in_booklets
class AllBookletsView(generics.ListAPIView):
    serializer_class = BookletSerializer
    queryset = Booklet.objects.none()

    def get_queryset(self) -> QuerySet[Booklet]:
        return visible_booklets(signed_in(self.request))

    @extend_schema(operation_id="booklets_list_all", summary="List the booklets of all your vessels")
    def get(self, request: Request) -> Response:
        """Newest first. A class reviewer gets those that were issued to them."""
        return self.list(request)


class BookletsView(MemberView, generics.ListAPIView):
    serializer_class = BookletSerializer
    queryset = Booklet.objects.none()

    def get_queryset(self) -> QuerySet[Booklet]:
        return self.member.booklets()

    @extend_schema(summary="List a vessel's booklets")
    def get(self, request: Request, vessel_id: int) -> Response:
        """Newest first. A class reviewer gets those that were issued to them."""
        return self.list(request)

    @job_schema(summary="Make a draft booklet", request=body(step_inputs.BookletDraft))
    def post(self, request: Request, vessel_id: int) -> Response:
        """For designers. It replaces the present draft. The job's file is the PDF, and its result names the booklet."""
        return respond_with_job(request, lambda: services.make_draft(self.member, request.data or {}))


class BookletView(MemberView):
    @extend_schema(summary="Read a booklet's state, findings and files", responses=BookletSerializer)
    def get(self, request: Request, vessel_id: int, pk: int) -> Response:
        return self.described(pk)

    @extend_schema(summary="Discard a draft", responses={204: None})
    def delete(self, request: Request, vessel_id: int, pk: int) -> Response:
        """For designers. Answers 409 for a revision that has been issued."""
        services.discard(self.member, pk)
        return Response(status=204)


def file_view(kind: FileKind, content_type: str, summary: str) -> Any:
    schema = OpenApiTypes.OBJECT if content_type == "application/json" else OpenApiTypes.BINARY

    class FileView(MemberView):
        @extend_schema(summary=summary, responses={(200, content_type): schema})
        def get(self, request: Request, vessel_id: int, pk: int) -> HttpResponse:
            """The stored bytes, whose SHA-256 the booklet lists under `files`."""
            return kept_files.file_response(self.member.booklet(pk), kind)

    return FileView.as_view()


class CheckView(MemberView):
    @extend_schema(summary="Record the check", request=body(step_inputs.BookletCheck), responses=BookletSerializer)
    def post(self, request: Request, vessel_id: int, pk: int) -> Response:
        """For a checker who did not make the draft. Answers 409 if the vessel has changed since it was made."""
        services.check(self.member, pk, request.data or {})
        return self.described(pk)


class IssueView(MemberView):
    @job_schema(summary="Issue a checked booklet", request=body(step_inputs.BookletIssue))
    def post(self, request: Request, vessel_id: int, pk: int) -> Response:
        """For designers. Answers 409 if it is unchecked or the vessel has changed. The job's file is the PDF."""
        return respond_with_job(request, lambda: services.issue(self.member, pk, request.data or {}))


class RecipientsView(MemberView):
    @extend_schema(
        summary="Send an issued revision to another reviewer",
        request=body(step_inputs.BookletRecipient),
        responses=BookletSerializer,
    )
    def post(self, request: Request, vessel_id: int, pk: int) -> Response:
        services.send(self.member, pk, request.data or {})
        return self.described(pk)


class DecisionView(MemberView):
    @extend_schema(summary="Approve or return", request=body(step_inputs.BookletDecision), responses=BookletSerializer)
    def post(self, request: Request, vessel_id: int, pk: int) -> Response:
        """For a class reviewer to whom it was issued. Answers 409 once it is decided or superseded."""
        services.decide(self.member, pk, request.data or {})
        return self.described(pk)


@extend_schema_view(get=extend_schema(summary="List comments and replies, oldest first"))
class CommentsView(MemberView, generics.ListAPIView):
    serializer_class = CommentSerializer
    queryset = Comment.objects.none()

    def get_queryset(self) -> QuerySet[Comment]:
        return self.member.comments(self.member.booklet(self.kwargs["pk"]))

    @extend_schema(
        summary="Comment or reply", request=body(step_inputs.BookletComment), responses={201: CommentSerializer}
    )
    def post(self, request: Request, vessel_id: int, pk: int) -> Response:
        return Response(CommentSerializer(services.comment(self.member, pk, request.data or {})).data, status=201)


class VerificationView(MemberView):
    @extend_schema(summary="Read the latest verification", responses=serializers.VerificationSerializer)
    def get(self, request: Request, vessel_id: int, pk: int) -> Response:
        if not (latest := self.member.booklet(pk).verifications.last()):
            raise NotFound("This revision has not been verified.")
        return Response(serializers.VerificationSerializer(latest).data)

    @job_schema(summary="Verify an issued revision", request=None)
    def post(self, request: Request, vessel_id: int, pk: int) -> Response:
        """Recalculates it from its frozen vessel file, and sets the deviations beside the tolerances."""
        return respond_with_job(request, lambda: services.verify(self.member, pk))


@in_booklets
class RecheckView(APIView):
    permission_classes = [IsAdministrator]
    listing = result_schema(rechecking.Recheck, "Recheck")

    @extend_schema(summary="List the issued booklets, with the verdicts that would now differ", responses=listing)
    def get(self, request: Request) -> Response:
        """For administrators. The worst come first."""
        return Response(to_json(rechecking.of_all()))

    @extend_schema(summary="Recalculate the issued booklets", request=None, responses={202: listing})
    def post(self, request: Request) -> Response:
        """For administrators. Verifies each that this version has not. Read the list until it is `complete`."""
        rechecking.start(signed_in(request))
        return Response(
            to_json(rechecking.of_all()), 202, headers={"Location": request.build_absolute_uri(request.path)}
        )


class ComparisonView(MemberView):
    @extend_schema(summary="Compare two revisions", responses=result_schema(comparing.Comparison, "BookletComparison"))
    def get(self, request: Request, vessel_id: int, pk: int, other: int) -> Response:
        """What changed from the booklet `id` to the booklet `other`, and what that did to the results."""
        comparison = comparing.compare(self.member.booklet(pk), self.member.booklet(other))
        return Response(strict_json(to_json(comparison)))


@in_booklets
class IdentifyView(APIView):
    parser_classes = [MultiPartParser]

    @extend_schema(
        summary="Tell whether a PDF is one that was issued",
        request=serializers.PdfUploadSerializer,
        responses=serializers.PdfIdentitySerializer,
    )
    def post(self, request: Request) -> Response:
        """It must be the same byte for byte. Only the booklets that you may see are searched."""
        identity = comparing.identify(signed_in(request), request.FILES.get("file"))
        return Response(serializers.PdfIdentitySerializer(identity, context={"request": request}).data)

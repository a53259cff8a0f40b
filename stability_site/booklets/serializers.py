"""How the REST interface describes booklets."""

import json
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.reverse import reverse

from calc_engine.results import to_json
from calc_engine.review.deviations import Deviations
from calc_engine.review.verdict_changes import VerdictChange
from stability_site.booklets import kept_files, rechecking, services
from stability_site.booklets.comparing import Identity
from stability_site.booklets.models import Booklet, Checking, Comment, Decision, Issue, State, Verification
from stability_site.reporting.booklet import SECTIONS
from stability_site.vessels.api.schemas import result_schema
from stability_site.vessels.models import Vessel
from stability_site.vessels.storage.snapshots import snapshot_of


class ActSerializer(serializers.ModelSerializer):
    by = serializers.CharField(source="by.username")


class BookletCheckingSerializer(ActSerializer):
    class Meta:
        model = Checking
        fields = ["by", "at", "note", "working_alone"]


class BookletIssuingSerializer(ActSerializer):
    reviewers = serializers.SerializerMethodField()

    class Meta:
        model = Issue
        fields = ["by", "at", "acknowledgement", "reviewers"]

    def get_reviewers(self, issue: Issue) -> list[str]:
        return list(issue.recipients.values_list("reviewer__username", flat=True))


class BookletDecidingSerializer(ActSerializer):
    class Meta:
        model = Decision
        fields = ["by", "at", "outcome", "remarks", "reference"]


class FindingSerializer(serializers.Serializer):
    check = serializers.CharField(help_text="For programs, such as `lightship`.")
    message = serializers.CharField()


class BookletFileSerializer(serializers.Serializer):
    kind = serializers.ChoiceField(["pdf", "vessel", "inputs", "results"])
    sha256 = serializers.CharField()
    size = serializers.IntegerField()
    url = serializers.URLField()


class BookletSerializer(ActSerializer):
    url = serializers.SerializerMethodField()
    state = serializers.ChoiceField(State.choices)
    superseded = serializers.BooleanField()
    stale = serializers.SerializerMethodField(
        help_text="Whether the vessel has changed since. Null for a class reviewer, who does not see the live model."
    )
    findings = FindingSerializer(many=True)
    conditions = serializers.ListField(child=serializers.CharField())
    sections = serializers.SerializerMethodField(help_text="The titles of what can be commented on, by key.")
    checking = BookletCheckingSerializer(allow_null=True)
    issue = BookletIssuingSerializer(allow_null=True)
    decision = BookletDecidingSerializer(source="issue.decision", allow_null=True)
    files = serializers.SerializerMethodField()
    recheck = serializers.SerializerMethodField(help_text="Whether its verdicts still hold. Null until it is issued.")

    class Meta:
        model = Booklet
        fields = [
            *("id", "url", "vessel", "vessel_name", "revision", "description", "state", "superseded", "stale"),
            *("by", "at", "engine_version", "inputs_digest", "findings", "checking", "issue", "decision"),
            *("files", "conditions", "sections", "recheck"),
        ]

    def _address(self, name: str, booklet: Booklet) -> str:
        return reverse(name, [booklet.vessel_id, booklet.pk], request=self.context["request"])

    def get_url(self, booklet: Booklet) -> str:
        return self._address("api-booklet", booklet)

    def get_stale(self, booklet: Booklet) -> bool | None:
        vessel = Vessel.objects.visible_to(self.context["request"].user).filter(pk=booklet.vessel_id).first()
        return bool(services.staleness(booklet, snapshot_of(vessel))) if vessel else None

    @extend_schema_field(result_schema(rechecking.BookletRecheck, "BookletRecheck")(allow_null=True))
    def get_recheck(self, booklet: Booklet) -> Any:
        return to_json(rechecking.of_booklet(booklet)) if booklet.is_issued else None

    def get_sections(self, booklet: Booklet) -> dict[str, str]:
        return SECTIONS

    @extend_schema_field(BookletFileSerializer(many=True))
    def get_files(self, booklet: Booklet) -> list[dict[str, Any]]:
        files = {file.kind.removeprefix("draft_"): file for file in kept_files.offered_files(booklet)}
        return [
            {
                "kind": kind,
                "sha256": file.sha256,
                "size": file.size,
                "url": self._address(f"api-booklet-{kind}", booklet),
            }
            for kind, file in files.items()
        ]


class CommentSerializer(ActSerializer):
    class Meta:
        model = Comment
        fields = ["id", "by", "at", "section", "condition", "reply_to", "internal", "text"]


@extend_schema_field(result_schema(Deviations, "Deviations"))
class ReportField(serializers.Field):
    def to_representation(self, value: str) -> Any:
        return json.loads(value)


@extend_schema_field(result_schema(VerdictChange, "VerdictChange")(many=True))
class ChangesField(serializers.JSONField):
    pass


class VerificationSerializer(ActSerializer):
    report = ReportField()
    changes = ChangesField()

    class Meta:
        model = Verification
        fields = ["by", "at", "engine_version", "agrees", "report", "changes"]


class PdfUploadSerializer(serializers.Serializer):
    file = serializers.FileField()


class PdfIdentitySerializer(serializers.Serializer):
    sha256 = serializers.CharField()
    issued = serializers.SerializerMethodField()
    booklet = BookletSerializer(allow_null=True)

    def get_issued(self, identity: Identity) -> bool:
        return identity.booklet is not None

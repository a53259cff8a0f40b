"""A booklet and what has happened to it. No row is ever changed: each step adds one, and the state follows from them.

Only a draft can go, with all that hangs on it. An `Issue` protects its booklet, its vessel and its people.
"""

from typing import Any, NoReturn

from django.contrib.auth.models import User
from django.db import models
from django.urls import reverse

from stability_site.vessels.models import Vessel


class State(models.TextChoices):
    DRAFT = "draft"
    CHECKED = "checked"
    ISSUED = "issued"
    APPROVED = "approved"
    RETURNED = "returned"


def _refuse(*args: Any, **kwargs: Any) -> NoReturn:
    raise TypeError("A booklet's record is never changed or deleted, only superseded.")


class RecordQuerySet(models.QuerySet[Any]):
    update = bulk_update = delete = _refuse

    def bulk_create(self, objs: Any, *args: Any, **kwargs: Any) -> Any:
        return _refuse() if args or kwargs.get("update_conflicts") else super().bulk_create(objs, **kwargs)


class Record(models.Model):
    at = models.DateTimeField(auto_now_add=True)

    objects = RecordQuerySet.as_manager()

    class Meta:
        abstract = True
        ordering = ["pk"]

    def save(self, **kwargs: Any) -> None:
        if not self._state.adding:
            _refuse()
        kwargs["force_insert"] = True
        super().save(**kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> Any:
        _refuse()


class Act(Record):
    by = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta(Record.Meta):
        abstract = True

    def __str__(self) -> str:
        return f"{self._meta.verbose_name} by {self.person}"

    @property
    def person(self) -> str:
        return name_of(self.by)


def name_of(user: User) -> str:
    return user.get_full_name() or user.username


class Booklet(Act):
    vessel = models.ForeignKey(Vessel, models.CASCADE, related_name="booklets")
    vessel_name = models.CharField(max_length=120, help_text="As printed.")
    revision = models.CharField(max_length=12)
    description = models.TextField(blank=True)
    inputs_digest = models.CharField(max_length=64)
    engine_version = models.CharField(max_length=40)
    findings = models.JSONField(help_text="Of the check before issue, each with its `check` and `message`.")
    checks = models.JSONField(help_text="Each with its `key`, `title`, and whether it was `made`.")
    conditions = models.JSONField(help_text="Their names.")
    engine_build = models.CharField(max_length=40, default="", help_text="The version, with a hash of its code.")

    def __str__(self) -> str:
        return f"{self.vessel_name}, revision {self.revision}"

    def get_absolute_url(self) -> str:
        return reverse("booklets:detail", args=[self.vessel_id, self.pk])

    @property
    def is_issued(self) -> bool:
        return hasattr(self, "issue")

    @property
    def state(self) -> State:
        if self.is_issued:
            return State(self.issue.decision.outcome) if hasattr(self.issue, "decision") else State.ISSUED
        return State.CHECKED if hasattr(self, "checking") else State.DRAFT

    @property
    def superseded(self) -> bool:
        """An issued revision gives way only to a later issue, and a draft to any later booklet."""
        later = Booklet.objects.filter(vessel=self.vessel_id, pk__gt=self.pk)
        return (later.filter(issue__isnull=False) if self.is_issued else later).exists()

    @property
    def title(self) -> str:
        return f"Revision {self.revision}" + ("" if self.is_issued else ", draft")

    def content(self, kind: str) -> bytes:
        return bytes(self.files.values_list("content", flat=True).get(kind=kind))

    def delete(self, *args: Any, **kwargs: Any) -> Any:
        """The database's own protection refuses one that has been issued, even a moment ago."""
        return models.Model.delete(self, *args, **kwargs)


class FileKind(models.TextChoices):
    PDF = "pdf", "Booklet"
    DRAFT_PDF = "draft_pdf", "Draft"
    VESSEL = "vessel", "Vessel file with geometry"
    INPUTS = "inputs", "Inputs"
    RESULTS = "results", "Results"


class FrozenFile(Record):
    booklet = models.ForeignKey(Booklet, models.CASCADE, related_name="files")
    kind = models.CharField(max_length=20, choices=FileKind)
    sha256 = models.CharField(max_length=64, db_index=True)
    size = models.PositiveBigIntegerField()
    content = models.BinaryField()

    class Meta(Record.Meta):
        constraints = [models.UniqueConstraint(fields=["booklet", "kind"], name="one_file_a_kind")]

    def __str__(self) -> str:
        return self.sha256


class Checking(Act):
    booklet = models.OneToOneField(Booklet, models.CASCADE, related_name="checking")
    note = models.TextField(blank=True)
    working_alone = models.BooleanField(help_text="An administrator checked their own draft.")


class Issue(Act):
    booklet = models.OneToOneField(Booklet, models.PROTECT, related_name="issue")
    vessel = models.ForeignKey(Vessel, models.PROTECT, related_name="+")
    revision = models.CharField(max_length=12)
    date = models.DateField(help_text="As printed.")
    acknowledgement = models.TextField(blank=True, help_text="Why it was issued despite the findings.")

    class Meta(Act.Meta):
        constraints = [models.UniqueConstraint(fields=["vessel", "revision"], name="one_issue_a_revision")]


class Recipient(Act):
    issue = models.ForeignKey(Issue, models.PROTECT, related_name="recipients")
    reviewer = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta(Act.Meta):
        constraints = [models.UniqueConstraint(fields=["issue", "reviewer"], name="one_copy_a_reviewer")]

    def __str__(self) -> str:
        return name_of(self.reviewer)


class Decision(Act):
    issue = models.OneToOneField(Issue, models.PROTECT, related_name="decision")
    outcome = models.CharField(max_length=20, choices=State.choices[-2:])
    remarks = models.TextField(blank=True)
    reference = models.TextField(blank=True)


class Comment(Act):
    booklet = models.ForeignKey(Booklet, models.CASCADE, related_name="comments")
    reply_to = models.ForeignKey("self", models.CASCADE, null=True, related_name="replies")
    section = models.CharField(max_length=40, blank=True)
    condition = models.CharField(max_length=120, blank=True)
    text = models.TextField()
    internal = models.BooleanField(help_text="The thread began on the draft, so class reviewers do not see it.")


class Verification(Act):
    booklet = models.ForeignKey(Booklet, models.PROTECT, related_name="verifications")
    engine_version = models.CharField(max_length=40)
    agrees = models.BooleanField()
    report = models.TextField(help_text="As JSON.")
    engine_build = models.CharField(max_length=40, default="", help_text="Empty if it did not look for `changes`.")
    changes = models.JSONField(default=list, help_text="The verdicts that differ from the issued ones, worst first.")

import uuid
from datetime import timedelta

from django.conf import settings
from django.db import models
from django.urls import reverse


class State(models.TextChoices):
    QUEUED = "queued"
    RUNNING = "running"
    SUCCEEDED = "succeeded"
    FAILED = "failed"
    CANCELLED = "cancelled"


UNFINISHED = (State.QUEUED, State.RUNNING)


class Turn(models.TextChoices):
    """Whose turn it is on an unfinished job. A divided job goes round several times while its state is running."""

    QUEUE = "queue"
    WORKER = "worker"
    PARTS = "parts"
    NOBODY = "nobody"


class Job(models.Model):
    """One accepted piece of work. Every change of turn is a conditional update, so that it ends exactly once."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    kind = models.CharField(max_length=100)
    title = models.TextField()
    queue = models.CharField(max_length=10)
    vessel = models.ForeignKey("vessels.Vessel", models.CASCADE, null=True, blank=True, related_name="jobs")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="jobs")
    payload = models.JSONField(default=dict)
    page_url = models.TextField(blank=True, help_text="The page that shows the outcome.")

    state = models.CharField(max_length=10, choices=State, default=State.QUEUED)
    progress = models.FloatField(default=0, help_text="From 0 to 1.")
    message = models.TextField(blank=True, help_text="What it is doing, or why it failed.")
    result = models.JSONField(null=True, blank=True)
    problems = models.JSONField(default=list)
    has_file = models.BooleanField(default=False)
    created_at = models.DateTimeField(auto_now_add=True)
    started_at = models.DateTimeField(null=True, blank=True)
    finished_at = models.DateTimeField(null=True, blank=True)

    turn = models.CharField(max_length=10, choices=Turn, default=Turn.QUEUE)
    claims = models.PositiveIntegerField(default=0, help_text="Only the latest claim may end the job.")
    losses = models.PositiveIntegerField(default=0, help_text="How often a worker has died on it.")
    worker = models.TextField(blank=True)
    touched_at = models.DateTimeField(help_text="When it was last queued, or its worker last showed life.")

    parent = models.ForeignKey("self", models.CASCADE, null=True, blank=True, related_name="parts")
    position = models.PositiveIntegerField(default=0, help_text="Its place among its parent's parts.")
    round = models.PositiveIntegerField(default=0, help_text="How often it has been divided.")
    parts_left = models.PositiveIntegerField(default=0)
    progress_per_part = models.FloatField(default=0)

    class Meta:
        ordering = ["-created_at"]
        indexes = [models.Index(fields=["turn", "touched_at"]), models.Index(fields=["vessel", "-created_at"])]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("jobs:detail", args=[self.pk])

    @property
    def finished(self) -> bool:
        return self.state not in UNFINISHED

    @property
    def succeeded(self) -> bool:
        return self.state == State.SUCCEEDED

    @property
    def duration(self) -> timedelta | None:
        return self.finished_at - self.started_at if self.finished_at and self.started_at else None


class JobFile(models.Model):
    """A job's output. It is written with the job's success, so a partial file never exists."""

    job = models.OneToOneField(Job, models.CASCADE, primary_key=True, related_name="file")
    name = models.TextField()
    content_type = models.CharField(max_length=200)
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.name


class JobInput(models.Model):
    """A file that a job was given. It is deleted when the job ends."""

    job = models.ForeignKey(Job, models.CASCADE, related_name="inputs")
    name = models.TextField()
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.name


class IdempotencyKey(models.Model):
    """Lets a client repeat a submission whose answer it never got."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    key = models.CharField(max_length=255)
    request_digest = models.CharField(max_length=64)
    job = models.ForeignKey(Job, models.CASCADE, null=True, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "key"], name="one_job_for_each_idempotency_key")]

    def __str__(self) -> str:
        return self.key

"""The latest result of each stored condition, and the inputs of the jobs that calculate conditions."""

from django.db import models

from stability_site.jobs.models import Job
from stability_site.studies.models import FrozenInputs, StoredResult
from stability_site.vessels.models import Condition


class LatestResult(StoredResult):
    """A condition that was refused has `problems` instead of `data`."""

    condition = models.OneToOneField(Condition, models.CASCADE, related_name="latest")
    summary = models.JSONField(null=True, help_text="What a list shows, so that it need not unpack `data`.")
    awaiting = models.JSONField(null=True, help_text="Her instruments, which damage results are joined with.")
    problems = models.JSONField(default=list)

    def __str__(self) -> str:
        return str(self.condition)


class Submission(models.Model):
    """Keeps the vessel as she was when a job was accepted, at least until it has ended."""

    job = models.OneToOneField(Job, models.CASCADE, primary_key=True, related_name="+")
    inputs = models.ForeignKey(FrozenInputs, models.RESTRICT, related_name="submissions")

    def __str__(self) -> str:
        return str(self.job)

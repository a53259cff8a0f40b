"""Who may see a job, and who may stop it."""

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet

from stability_site.jobs.models import Job
from stability_site.vessels.models import Vessel


def visible_jobs(user: User) -> QuerySet[Job]:
    """The jobs of the vessels that `user` works on, and their own jobs that have no vessel. Parts are internal."""
    allowed = Q(vessel__in=Vessel.objects.visible_to(user).values("pk")) | Q(vessel=None, user=user)
    return Job.objects.filter(allowed, parent=None).select_related("user").defer("payload", "result")


def check_may_cancel(user: User, job: Job) -> None:
    if job.user != user and not Vessel.objects.editable_by(user).filter(jobs=job).exists():
        raise PermissionDenied("Only a designer of the vessel may cancel someone else's job.")

"""For a command that needs a job done, whether or not any worker is running."""

import time

from django.db.models import Q

from stability_site.jobs import recovery, runner
from stability_site.jobs.models import UNFINISHED, Job, Turn

PAUSE = 0.25


def see_through(job: Job) -> None:
    """Return once it has ended. This process takes whatever part of it no worker has, and no other job."""
    waiting = Job.objects.filter(Q(pk=job.pk) | Q(parent=job), turn=Turn.QUEUE).order_by("position")
    try:
        while Job.objects.filter(pk=job.pk, state__in=UNFINISHED).exists():
            if turn := waiting.values_list("pk", flat=True).first():
                runner.run(turn)
            else:
                recovery.recover_from_dead_workers()
                time.sleep(PAUSE)
    except KeyboardInterrupt:
        recovery.hand_back(runner.WORKER_NAME)
        raise

"""Telling the workers about jobs."""

import logging
from collections.abc import Sequence
from functools import partial
from typing import Any

from django.db import transaction

from stability_site.celery import BACKGROUND, TIME_LIMIT_GRACE, TIME_LIMITS, app
from stability_site.jobs.models import Job

logger = logging.getLogger(__name__)

TASK, BACKGROUND_TASK = "metacentre.run_job", "metacentre.run_background_job"


def _connection() -> Any:
    """A connection that fails at once when the broker is down."""
    return app.connection_for_write(transport_options={"max_retries": 0})


def send(jobs: Sequence[Job]) -> None:
    """A failure here loses nothing: the rows are saved, and recovery sends their messages again."""
    try:
        with _connection() as connection:
            for job in jobs:
                limit = TIME_LIMITS[job.queue]
                app.send_task(
                    BACKGROUND_TASK if job.queue == BACKGROUND else TASK,
                    [str(job.pk)],
                    queue=job.queue,
                    connection=connection,
                    ignore_result=True,
                    soft_time_limit=limit,
                    time_limit=limit + TIME_LIMIT_GRACE,
                )
    except Exception as error:
        logger.warning("The broker cannot be reached, so jobs will wait for it: %s", error)


def send_after_commit(jobs: Sequence[Job]) -> None:
    transaction.on_commit(partial(send, jobs))


def count_waiting(queue: str) -> int:
    with _connection() as connection:
        return connection.default_channel.queue_declare(queue).message_count

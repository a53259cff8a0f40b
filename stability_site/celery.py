"""The Celery application. A message only names a job: the job's row is the truth, and holds the result."""

import os
from typing import Any

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "stability_site.settings")

# The queue of work that nobody is waiting for.
BACKGROUND = "background"
# Seconds that one job, or one part of a divided job, may run.
TIME_LIMITS = {"short": 15 * 60, "long": 6 * 3600, BACKGROUND: 6 * 3600}
# After this much longer, a job that is stuck in compiled code has its process killed.
TIME_LIMIT_GRACE = 60


def broker_settings() -> dict[str, Any]:
    from django.conf import settings

    if settings.REDIS_URL:
        return {
            "broker_url": settings.REDIS_URL,
            "broker_transport_options": {
                # Redis delivers again whatever stays unacknowledged this long, so it must outlast any job.
                "visibility_timeout": 2 * max(TIME_LIMITS.values()),
                "socket_connect_timeout": 2,
                "socket_timeout": 10,
            },
        }
    return {
        "broker_url": "filesystem://localhost",
        "broker_transport": "stability_site.jobs.file_broker:Transport",
        "broker_transport_options": {"folder": str(settings.DATA_FOLDER / "queue")},
    }


app = Celery("metacentre")
app.add_defaults(
    lambda: {
        **broker_settings(),
        "broker_connection_retry_on_startup": True,
        "broker_connection_max_retries": None,
        "task_default_queue": "short",
        "task_ignore_result": True,
        "task_acks_late": True,
        "task_reject_on_worker_lost": True,
        # A request never waits for a broker that is down: jobs.recovery sends the message later.
        "task_publish_retry": False,
        # No process reserves a job that an idle one could take.
        "worker_prefetch_multiplier": 1,
        "worker_cancel_long_running_tasks_on_connection_loss": False,
        "worker_enable_remote_control": False,
        "worker_hijack_root_logger": False,
        "worker_max_memory_per_child": 2 * 2**20,  # KiB; the process is replaced after its job, never during it
        "worker_proc_alive_timeout": 60,
        # Otherwise Celery opens the database anew for each job, which can take longer than the job.
        "CELERY_DB_REUSE_MAX": 1000,
    }
)

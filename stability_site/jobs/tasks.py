from django.db import close_old_connections

from stability_site.celery import BACKGROUND, app
from stability_site.jobs import messages, runner


@app.task(name=messages.TASK)
def run_job(job_id: str) -> None:
    close_old_connections()  # as at the start of a request: the database may have been restarted
    runner.run(runner.next_in_turn(job_id))


@app.task(name=messages.BACKGROUND_TASK)
def run_background_job(job_id: str) -> None:
    close_old_connections()
    if turn := runner.next_in_background(job_id):
        runner.run(turn, queue=BACKGROUND)

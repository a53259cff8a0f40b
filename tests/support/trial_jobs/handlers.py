from stability_site.jobs.handlers import Outcome, OutputFile, Split, handler
from tests.support.trial_jobs import Trial


@handler("trial")
def whole(run):
    trial = Trial(run.payload["folder"])
    if not run.payload["parts"]:
        trial.hold(run)
    elif not run.round:
        return Split("trial.part", [{**run.payload, "number": number} for number in range(run.payload["parts"])])
    file = OutputFile("trial.bin", "application/octet-stream", bytes(range(256)))
    return Outcome(
        list(run.job.parts.order_by("position").values_list("result", flat=True)),
        file,
        save=lambda: trial.note("saved"),
    )


@handler("trial.part")
def part(run):
    Trial(run.payload["folder"]).hold(run)
    return Outcome(run.payload["number"])

"""The jobs that calculate a study, and make its downloads."""

import json
from typing import Any

from django.http import Http404
from django.urls import reverse
from django.utils import timezone

from calc_engine.errors import InputError
from calc_engine.keys import key_of
from calc_engine.model import Snapshot, parse
from calc_engine.results import to_json
from calc_engine.work import Work
from stability_site.jobs.handlers import Outcome, Run, handler
from stability_site.jobs.models import UNFINISHED
from stability_site.studies import downloads, inputs, services
from stability_site.studies.models import Calculation, pack
from stability_site.studies.study import STUDIES, by_slug, with_query
from stability_site.studies.workers import Watch, divided_handler
from stability_site.vessels.storage.snapshots import snapshot_of

# Each choice of options has a result of its own, so their number needs a limit.
MOST_KEPT = 100


def _snapshot(payload: Any) -> Snapshot:
    return inputs.thaw(Calculation.objects.values_list("inputs", flat=True).get(pk=payload["calculation"]))


@divided_handler("study", _snapshot)
def calculate(run: Run, watch: Watch) -> Work[Outcome]:
    row = Calculation.objects.get(pk=run.payload["calculation"])
    study = STUDIES[row.study]
    options = parse(study.options, json.loads(row.options))
    found = yield from study.work(watch.ship, options)
    row.read, row.key = sorted(watch.read), key_of(watch.snapshot, watch.read)
    row.data = pack(to_json(found, study.result))
    row.verdict = study.verdict(found) if study.verdict else ""
    address = with_query(reverse(f"api-study-{study.slug}", args=[row.vessel_id]), options)
    return Outcome({"study": study.slug, "verdict": row.verdict or None, "url": address}, save=lambda: _keep(row))


def _keep(row: Calculation) -> None:
    row.calculated_at = timezone.now()
    row.save(update_fields=["read", "key", "data", "verdict", "calculated_at"])
    ended = Calculation.objects.filter(vessel=row.vessel_id, study=row.study).exclude(job__state__in=UNFINISHED)
    ended.filter(options=row.options, created_at__lte=row.created_at).exclude(pk=row.pk).only("pk").delete()
    ended.filter(pk__in=list(ended.values_list("pk", flat=True)[MOST_KEPT:])).only("pk").delete()
    inputs.prune(row.vessel)


def _shown(run: Run) -> services.Shown:
    vessel, study = run.job.vessel, STUDIES[run.payload["study"]]
    assert vessel is not None
    options = parse(study.options, run.payload["options"])
    shown = services.status(vessel, snapshot_of(vessel), study, options).shown()
    if shown is None:
        raise InputError("There is no result. Calculate it first.")
    if run.payload["detail"]:
        detail = by_slug(study.details, run.payload["detail"])
        shown = shown.narrowed(detail, parse(detail.parameters, run.payload["parameters"]))
    return shown


@handler("study_spreadsheet")
def write_spreadsheet(run: Run) -> Outcome:
    shown = _shown(run)
    try:
        file = downloads.study_spreadsheet_file(shown, run.payload["form"], run.payload["table"], run.progress)
    except Http404:
        raise InputError("It has been calculated again, and no longer has that table.") from None
    return Outcome({"current": shown.current}, file)


@handler("study_pdf")
def print_study(run: Run) -> Outcome:
    shown = _shown(run)
    run.progress(0.2, "Laying out the pages")
    return Outcome({"current": shown.current}, downloads.pdf(shown))

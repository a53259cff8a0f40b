"""The jobs that calculate a study and print it.

Payloads and parts' results travel as JSON text, because a JSON column need not keep the order of keys.
"""

import json
from itertools import islice
from typing import Any

from django.urls import reverse
from django.utils import timezone

from calc_engine.errors import InputError
from calc_engine.model import parse
from calc_engine.results import to_json
from calc_engine.ship import Ship
from stability_site.jobs.handlers import Outcome, Run, Split, handler
from stability_site.jobs.models import UNFINISHED
from stability_site.studies import downloads, inputs, services
from stability_site.studies.models import Calculation, pack
from stability_site.studies.study import STUDIES, Gathered, Parts, Study, by_slug, with_query
from stability_site.vessels.storage.snapshots import snapshot_of

# Each choice of options has a result of its own, so their number needs a limit.
MOST_KEPT = 100


def _opened(run: Run) -> tuple[Calculation, Study, Ship, Any]:
    row = Calculation.objects.defer("data").get(pk=run.payload["calculation"])
    inputs.require_engine(row.engine_version)
    study = STUDIES[row.study]
    ship = inputs.ship_without(inputs.thaw(row.inputs_id), tuple(study.ignores))
    return row, study, ship, parse(study.options, json.loads(row.options))


@handler("study")
def calculate(run: Run) -> Outcome | Split:
    row, study, ship, options = _opened(run)
    sizes, carry = json.loads(run.carried) if run.round else ([], None)
    if run.round:
        assert study.merge is not None
        results = map(json.loads, run.part_results)
        found = study.merge(ship, options, Gathered([list(islice(results, n)) for n in sizes], carry), run.progress)
    else:
        found = study.run(ship, options, run.progress)
    if isinstance(found, Parts):
        payloads = [run.payload | {"part": json.dumps(payload)} for payload in found.payloads]
        carried = json.dumps([[*sizes, len(payloads)], found.carry])
        return Split("study_part", payloads, carried, found.message, found.until)
    row.data = pack(to_json(found, study.result))
    row.verdict = study.verdict(found) if study.verdict else ""
    address = with_query(reverse(f"api-study-{study.slug}", args=[row.vessel_id]), options)
    return Outcome({"study": study.slug, "verdict": row.verdict or None, "url": address}, save=lambda: _keep(row))


@handler("study_part", title="Part of a study")
def calculate_part(run: Run) -> Outcome:
    _, study, ship, options = _opened(run)
    assert study.run_part is not None
    return Outcome(json.dumps(study.run_part(ship, options, json.loads(run.payload["part"]), run.progress)))


def _keep(row: Calculation) -> None:
    row.calculated_at = timezone.now()
    row.save(update_fields=["data", "verdict", "calculated_at"])
    ended = Calculation.objects.filter(vessel=row.vessel_id, study=row.study).exclude(job__state__in=UNFINISHED)
    ended.filter(options=row.options, created_at__lte=row.created_at).exclude(pk=row.pk).only("pk").delete()
    ended.filter(pk__in=list(ended.values_list("pk", flat=True)[MOST_KEPT:])).only("pk").delete()
    inputs.prune(row.vessel)


@handler("study_pdf")
def print_study(run: Run) -> Outcome:
    vessel, study = run.job.vessel, STUDIES[run.payload["study"]]
    assert vessel is not None
    options = parse(study.options, run.payload["options"])
    shown = services.status(vessel, snapshot_of(vessel), study, options).shown()
    if shown is None:
        raise InputError("There is no result to print. Calculate it first.")
    if run.payload["detail"]:
        detail = by_slug(study.details, run.payload["detail"])
        shown = shown.narrowed(detail, parse(detail.parameters, run.payload["parameters"]))
    run.progress(0.2, "Laying out the pages")
    return Outcome({"current": shown.current}, downloads.pdf(shown))

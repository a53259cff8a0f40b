"""A page whose ship is slow to build shows a job that builds her, and is then asked for again, with what was typed."""

import json
from base64 import b64decode, b64encode
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import timedelta
from functools import partial
from typing import Any

from django.conf import settings
from django.core.exceptions import BadRequest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db.models import QuerySet
from django.db.models.functions import Now
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from calc_engine import model
from calc_engine.calculate import check_inputs
from calc_engine.errors import InputError, Problem
from calc_engine.keys import key_of
from calc_engine.model import Snapshot
from calc_engine.ship import build_ship
from calc_engine.ship.doubts import ship_doubts
from stability_site.core.errors import problems_of
from stability_site.core.users import signed_in
from stability_site.core.views import is_navigation
from stability_site.jobs import services as jobs
from stability_site.jobs.handlers import Outcome, Run, handler
from stability_site.jobs.models import UNFINISHED, Job, State
from stability_site.vessels.access import vessel_for
from stability_site.vessels.building import UnbuiltError, impatient
from stability_site.vessels.models import Vessel
from stability_site.vessels.storage.files import StoredFiles

KIND = "build"
# The cache may have dropped what an older job built, and a refusal may have been for lack of time.
BELIEVED_FOR = timedelta(minutes=10)
# Fields that the waiting page adds to a form: an upload, and that its job ended without success.
_FILE, _GIVEN_UP = "_held_file", "_given_up"


@handler(KIND, title="Building the ship", queue="long")
def build(run: Run) -> Outcome:
    digests, given = run.payload["digests"], run.files()
    stored = StoredFiles({name: digest for name, digest in digests.items() if name not in given})
    try:
        # It has passed or failed these checks already. A page may draw a part of her that would not pass alone.
        vessel = model.parse_vessel(run.payload["vessel"])
    except InputError:
        return Outcome({"problems": []})
    snapshot = Snapshot(vessel, {**stored, **given}, digests)
    run.progress(0.1, "Reading her shapes and cutting her spaces")
    try:
        ship = build_ship(snapshot)
    except InputError as error:
        return Outcome({"problems": problems_of(error)})
    run.progress(0.7, "Checking her")
    ship_doubts(ship)
    with suppress(InputError):  # the page finds these again, quickly
        check_inputs(snapshot)
    return Outcome({"problems": []})


def _jobs(vessel_id: int, snapshot: Snapshot) -> QuerySet[Job]:
    return Job.objects.filter(vessel=vessel_id, kind=KIND, payload__key=key_of(snapshot, None)).defer("payload")


def _vessel_id(request: HttpRequest) -> int | None:
    return request.resolver_match.kwargs.get("vessel_id") if request.resolver_match else None


def _refusals(request: HttpRequest, snapshot: Snapshot) -> list[Problem] | None:
    if (vessel_id := _vessel_id(request)) is None:
        return []
    job = _jobs(vessel_id, snapshot).filter(state=State.SUCCEEDED, finished_at__gt=Now() - BELIEVED_FOR).first()
    return None if job is None else [Problem(**problem) for problem in job.result["problems"]]


def _start(request: HttpRequest, vessel: Vessel, snapshot: Snapshot) -> Job:
    digests = snapshot.file_digests
    stored = set(vessel.stored_files.values_list("pk", flat=True))
    return jobs.submit(
        KIND,
        user=signed_in(request),
        vessel=vessel,
        payload={"key": key_of(snapshot, None), "vessel": model.dump(snapshot.vessel), "digests": digests},
        files={name: snapshot.files[name] for name, digest in digests.items() if digest not in stored},
    )


def _fields(request: HttpRequest) -> Iterator[tuple[str, str]]:
    for name, values in request.POST.lists():
        if name not in (_FILE, _GIVEN_UP):
            yield from ((name, value) for value in values)
    for name, uploads in request.FILES.lists():
        for upload in uploads:
            upload.seek(0)
            yield _FILE, json.dumps([name, upload.name, b64encode(upload.read()).decode()])


def _restore_files(request: HttpRequest) -> None:
    for held in request.POST.getlist(_FILE):
        try:
            field, name, content = json.loads(held)
            request.FILES.appendlist(field, SimpleUploadedFile(name, b64decode(content)))
        except (ValueError, TypeError):
            raise BadRequest("A file that was held for this form cannot be read.") from None


def _can_wait(request: HttpRequest) -> bool:
    """A script expects its answer, and a large upload would not fit into the waiting page."""
    if not is_navigation(request):
        return False
    sent = sum(upload.size or 0 for _, uploads in request.FILES.lists() for upload in uploads)
    return sent < settings.DATA_UPLOAD_MAX_MEMORY_SIZE / 2


class HeavyShapesMiddleware:
    """A view must therefore build what it needs before it stores anything."""

    def __init__(self, get_response: Callable[[HttpRequest], Any]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> Any:
        if is_navigation(request):
            _restore_files(request)
        # A form's preview does not wait for a job: it says that there is no drawing.
        if not (_can_wait(request) or (request.headers.get("HX-Target") == "preview")):
            return self.get_response(request)
        with impatient(partial(_refusals, request), given_up=is_navigation(request) and _GIVEN_UP in request.POST):
            return self.get_response(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, UnbuiltError) or (vessel_id := _vessel_id(request)) is None:
            return None
        vessel = vessel_for(signed_in(request), vessel_id)
        job = _jobs(vessel.pk, error.snapshot).filter(state__in=UNFINISHED).first()
        context = {
            "vessel": vessel,
            "job": job or _start(request, vessel, error.snapshot),
            "fields": list(_fields(request)),
            "returns": error.in_form,
        }
        return render(request, "imports/building.html", context, status=202)

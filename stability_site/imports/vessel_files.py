"""Importing a whole vessel as a job, since her zip may hold CAD files that take minutes to read."""

from collections.abc import Mapping

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from calc_engine.errors import InputError, Problem
from stability_site.core.users import signed_in
from stability_site.jobs import services as jobs
from stability_site.jobs.handlers import Outcome, Run, handler
from stability_site.jobs.models import UNFINISHED, Job, State
from stability_site.vessels import services as vessels

KIND = "vessel_import"


@transaction.atomic
def start(user: User, uploads: Mapping[str, bytes], *, check: bool) -> Job:
    files = {"".join(filter(str.isprintable, name)): content for name, content in uploads.items()}
    title = f"Importing {vessels.document_among(files)}"
    job = jobs.submit(KIND, user=user, payload={"check": check}, title=title, files=files)
    job.page_url = f"{reverse('imports:vessel')}?job={job.pk}"
    job.save(update_fields=["page_url"])
    return job


@handler(KIND, title="Vessel import", queue="long")
def import_vessel(run: Run) -> Outcome:
    run.progress(0.05, "Reading the vessel file")
    snapshot, summary = vessels.read_uploads(run.files())
    run.progress(0.2, "Building and checking the ship")
    vessels.refuse_unsound(snapshot, check=run.payload["check"])

    def save() -> None:
        vessel = vessels.create_vessel(run.job.user, snapshot, check=False, summary=summary)
        result = {"vessel": vessel.pk, "url": reverse("api-vessel", args=[vessel.pk])}
        Job.objects.filter(pk=run.job.pk).update(result=result)

    return Outcome(save=save)


def _followed(request: HttpRequest) -> Job | None:
    """The import that the address names, or else one that is still under way."""
    own = Job.objects.filter(kind=KIND, user=signed_in(request))
    if "job" not in request.GET:
        return own.filter(state__in=UNFINISHED).first()
    try:
        return own.get(pk=request.GET["job"])
    except (Job.DoesNotExist, ValidationError):
        raise Http404("There is no such import.") from None


def import_page(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        uploads = {str(upload.name): upload.read() for upload in request.FILES.getlist("file")}
        try:
            return redirect(start(signed_in(request), uploads, check="unchecked" not in request.POST).page_url)
        except InputError as error:
            return render(request, "imports/vessel.html", {"problems": error.problems})
    job = _followed(request)
    if job and job.succeeded:
        return redirect("vessels:overview", job.result["vessel"])
    if job and "job" not in request.GET:
        return render(request, "imports/vessel.html", {"under_way": job})
    if job and job.state == State.FAILED:
        problems = [Problem(**problem) for problem in job.problems] or [Problem("", job.message)]
        return render(request, "imports/vessel.html", {"problems": problems})
    return render(request, "imports/vessel.html", {"job": job})

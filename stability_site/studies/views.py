"""The pages that every study shares. Options and a detail's parameters are in the address."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, HttpResponseNotAllowed
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods, require_POST, require_safe
from django_htmx.http import HttpResponseClientRefresh
from django_htmx.middleware import HtmxDetails

from calc_engine.errors import InputError, NoEquilibriumError
from calc_engine.model import dump
from stability_site.core.users import signed_in
from stability_site.core.views import is_navigation
from stability_site.jobs import services as jobs
from stability_site.jobs.models import Job
from stability_site.reporting import web
from stability_site.reporting.paging import Paging
from stability_site.studies import downloads, services
from stability_site.studies.options import OptionsForm, from_query
from stability_site.studies.services import Shown
from stability_site.studies.study import STUDIES, Study, by_slug, with_query
from stability_site.vessels.access import vessel_page
from stability_site.vessels.editing import sections
from stability_site.vessels.models import Vessel
from stability_site.vessels.storage.snapshots import snapshot_of

# A job that ends within this many seconds is shown finished, without a progress bar in between.
BRIEF_WAIT = 1.5


def after_starting(request: HttpRequest, job: Job | None) -> HttpResponse:
    """Back to the page that was posted to."""
    if not HtmxDetails(request):
        return redirect(request.get_full_path())
    if job is not None:
        jobs.wait(job, BRIEF_WAIT)
    return HttpResponseClientRefresh()


def _presented(request: HttpRequest, vessel: Vessel, shown: Shown) -> dict[str, Any]:
    view, blocks = shown.view, shown.blocks()
    query = {"detail": shown.detail.slug, **dump(view.parameters)} if shown.detail else {}

    def address(form: str, **more: str) -> str:
        page = reverse("studies:tables", args=[vessel.pk, view.study.slug, form])
        return with_query(page, view.options, **query, **more)

    links = downloads.table_links(blocks, address)
    return {
        "shown": shown,
        "html": web.render(blocks, links, paging=Paging(request.GET.dict())),
        "xlsx_url": address("xlsx") if links else "",
        "pdf_url": with_query(reverse("studies:pdf", args=[vessel.pk, view.study.slug]), view.options, **query),
    }


@require_http_methods(["GET", "HEAD", "POST"])
@vessel_page(checkers_may_post=True)
def study_page(request: HttpRequest, vessel: Vessel, slug: str) -> HttpResponse:
    study: Study = by_slug(STUDIES.values(), slug)
    snapshot = snapshot_of(vessel)
    form = OptionsForm(study.options, study.choices, snapshot.vessel, request.GET)
    lacking = study.lacks(snapshot.vessel)
    ready = form.options is not None and not lacking
    if request.method == "POST":
        return after_starting(
            request, services.start(vessel, signed_in(request), study, form.options) if ready else None
        )
    context = {
        "vessel": vessel,
        "study": study,
        "form": form,
        "lacking": lacking,
        "settings": [(key, sections.title_of(key)) for key in study.sections],
        "actions": study.actions if vessel.can_edit else (),
    }
    if ready:
        context["status"] = now = services.status(vessel, snapshot, study, form.options)
        context["starts_itself"] = study.quick and not now.current and now.job is None
        if not context["starts_itself"] and (shown := now.shown()):
            context |= _presented(request, vessel, shown)
    return render(request, "studies/study.html", context)


def _shown(request: HttpRequest, vessel: Vessel, slug: str) -> Shown:
    try:
        shown = services.asked_for(vessel, by_slug(STUDIES.values(), slug), request.GET, request.GET.get("detail", ""))
    except (InputError, NoEquilibriumError) as error:
        raise Http404(str(error)) from None
    if shown is None:
        raise Http404("This has not been calculated.")
    return shown


@require_safe
@vessel_page()
def detail_page(request: HttpRequest, vessel: Vessel, slug: str, detail: str) -> HttpResponse:
    study: Study = by_slug(STUDIES.values(), slug)
    kind = by_slug(study.details, detail)
    try:
        shown = services.asked_for(vessel, study, request.GET)
    except InputError:
        shown = None
    if shown is None:
        messages.info(request, "Calculate the study first.")
        return redirect(study.url(vessel.pk))
    context = {"vessel": vessel, "study": study, "detail": kind, "study_url": study.url(vessel.pk, shown.view.options)}
    try:
        parameters = from_query(kind.parameters, {}, shown.view.ship.vessel, request.GET)
        context |= _presented(request, vessel, shown.narrowed(kind, parameters))
    except (InputError, NoEquilibriumError) as error:
        context["problems"] = getattr(error, "problems", [error])
    return render(request, "studies/detail.html", context, status=200 if "shown" in context else 400)


@require_safe
@vessel_page()
def tables(request: HttpRequest, vessel: Vessel, slug: str, form: str) -> HttpResponse:
    shown, table = _shown(request, vessel, slug), request.GET.get("table", "")
    if is_navigation(request) and downloads.is_large(shown, form, table):
        return redirect(downloads.start_spreadsheet(shown, signed_in(request), form, table))
    return downloads.study_spreadsheet(shown, form, table)


@require_POST
@vessel_page(checkers_may_post=True)
def pdf(request: HttpRequest, vessel: Vessel, slug: str) -> HttpResponse:
    return redirect(downloads.start_pdf(_shown(request, vessel, slug), signed_in(request)))


@vessel_page(designers_only=True)
def action_page(request: HttpRequest, vessel: Vessel, slug: str, action: str) -> HttpResponseBase:
    chosen = by_slug(by_slug(STUDIES.values(), slug).actions, action)
    if chosen.post and request.method != "POST":
        return HttpResponseNotAllowed(["POST"])
    return chosen.view(request, vessel)

from uuid import UUID

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import HttpResponseClientRefresh
from django_htmx.middleware import HtmxDetails

from stability_site.core.downloads import download
from stability_site.core.users import signed_in
from stability_site.jobs import services
from stability_site.jobs.access import check_may_cancel, visible_jobs
from stability_site.jobs.models import Job
from stability_site.vessels.access import vessel_for, vessel_page
from stability_site.vessels.models import Vessel

_JOBS_ON_A_PAGE = 50


def _job(request: HttpRequest, pk: UUID) -> Job:
    return get_object_or_404(visible_jobs(signed_in(request)), pk=pk)


@require_safe
@vessel_page()
def job_list(request: HttpRequest, vessel: Vessel) -> HttpResponse:
    jobs = visible_jobs(signed_in(request)).filter(vessel=vessel)
    page = Paginator(jobs, _JOBS_ON_A_PAGE).get_page(request.GET.get("page"))
    context = {"vessel": vessel, "page": page, "busy": any(not job.finished for job in page)}
    return render(request, "jobs/list.html", context)


@require_safe
def detail(request: HttpRequest, pk: UUID) -> HttpResponse:
    job = _job(request, pk)
    if job.succeeded and job.page_url and not job.has_file:
        return redirect(job.page_url)
    vessel = vessel_for(signed_in(request), job.vessel_id) if job.vessel_id else None
    layout = "vessels/base.html" if vessel else "core/base.html"
    return render(request, "jobs/detail.html", {"job": job, "vessel": vessel, "layout": layout})


@require_safe
def progress(request: HttpRequest, pk: UUID) -> HttpResponse:
    job = _job(request, pk)
    if job.finished:
        return HttpResponseClientRefresh()
    return render(request, "jobs/progress_bar.html", {"job": services.promote(job)})


@require_POST
def cancel(request: HttpRequest, pk: UUID) -> HttpResponse:
    job = _job(request, pk)
    check_may_cancel(signed_in(request), job)
    services.cancel(job)
    return HttpResponseClientRefresh() if HtmxDetails(request) else redirect(job)


@require_safe
def file(request: HttpRequest, pk: UUID) -> HttpResponse:
    job = _job(request, pk)
    if not job.has_file:
        raise Http404
    return download(job.file.content, job.file.name, job.file.content_type)

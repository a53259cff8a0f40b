"""Listing, creating, exporting, copying and deleting vessels."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count, OuterRef, Subquery
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from calc_engine.model import Particulars, Snapshot, parse_vessel
from calc_engine.model.base import Model, Name
from stability_site.core.errors import Conflict
from stability_site.core.users import signed_in
from stability_site.vessels import navigation, services
from stability_site.vessels.access import vessel_page
from stability_site.vessels.forms import SchemaForm, posted
from stability_site.vessels.models import Condition, Role, Vessel
from stability_site.vessels.presenting import exports
from stability_site.vessels.storage.snapshots import snapshot_of

ASKED_FIRST = ("name", "type", "length_bp", "breadth", "depth", "summer_draught")


class Sister(Model):
    name: Name


@require_safe
def vessel_list(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    conditions = Condition.objects.filter(vessel=OuterRef("pk")).order_by().values("vessel")
    vessels = Vessel.objects.with_role(user, *Role.values).annotate(
        condition_count=Subquery(conditions.annotate(count=Count("pk")).values("count"))
    )
    if search := request.GET.get("search", "").strip():
        vessels = vessels.filter(name__icontains=search)
    page = Paginator(vessels, 50).get_page(request.GET.get("page"))
    rows = [
        {
            "vessel": vessel,
            "url": vessel.get_absolute_url() if user.is_superuser else navigation.landing_url(vessel),
            "role": Role(vessel.role).label if vessel.role else "Administrator",
            "is_open": user.is_superuser or vessel.role != Role.REVIEWER,
        }
        for vessel in page
    ]
    return render(request, "vessels/list.html", {"page": page, "rows": rows, "search": search})


def create(request: HttpRequest) -> HttpResponse:
    later = [key for key in Particulars.model_fields if key not in ASKED_FIRST]
    form = SchemaForm(Particulars, posted(request), exclude=later)
    made = []
    if form.submit(lambda data: made.append(services.create_vessel(signed_in(request), Snapshot(parse_vessel(data))))):
        return redirect(made[0])
    return render(request, "vessels/create.html", {"form": form})


@require_safe
@vessel_page()
def export(request: HttpRequest, vessel: Vessel, suffix: str) -> HttpResponse:
    if suffix not in exports.FORMATS:
        raise Http404
    return exports.export(snapshot_of(vessel), suffix)


@vessel_page(designers_only=True)
def copy(request: HttpRequest, vessel: Vessel) -> HttpResponse:
    form = SchemaForm(Sister, posted(request), initial={"name": f"{vessel.name} II"})
    if sister := form.parsed():
        return redirect(services.copy_vessel(vessel, signed_in(request), sister.name))
    return render(request, "vessels/copy.html", {"vessel": vessel, "form": form})


@vessel_page(designers_only=True)
def delete(request: HttpRequest, vessel: Vessel) -> HttpResponse:
    refusal = ""
    if request.method == "POST":
        try:
            services.delete_vessel(vessel, signed_in(request))
        except Conflict as error:
            refusal = str(error.detail)
        else:
            messages.success(request, f"Deleted {vessel.name}.")
            return redirect("vessels:list")
    return render(request, "vessels/delete.html", {"vessel": vessel, "refusal": refusal})

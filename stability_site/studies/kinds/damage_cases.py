"""Which damage rules apply, the cases that they generate, and the page on which cases are switched off."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from calc_engine import model
from calc_engine.damage.plan import DamagePlan, damage_plan
from calc_engine.errors import InputError
from calc_engine.work import one, piece
from stability_site.core.users import signed_in
from stability_site.reporting.presenters.damage_plan import origin, plan_blocks, unnamed_spaces
from stability_site.studies import services
from stability_site.studies.study import Action, NoOptions, Study, register
from stability_site.vessels import navigation
from stability_site.vessels.editing import changes, sections
from stability_site.vessels.models import Vessel
from stability_site.vessels.storage.snapshots import snapshot_of

SECTIONS = ("damage_rules", "damage_cases", "damage")
CASES_A_PAGE = 250


def _switch(request: HttpRequest, vessel: Vessel) -> None:
    """Only the switches that were moved are saved, so that nobody undoes another's."""
    before, after = ({name for name in request.POST.getlist(key) if name} for key in ("was_on", "on"))
    off, on = before - after, after - before
    if not off and not on:
        messages.info(request, "Nothing was changed.")
        return

    def edit(old: model.Vessel) -> dict[str, Any]:
        names = sorted(set(old.damage.switched_off) - on | off)
        return {"damage": sections.parse_section(old, "damage", model.dump(old.damage) | {"switched_off": names})}

    summary = f"Switched damage cases: {len(off)} off, {len(on)} on"
    try:
        changes.change(vessel, signed_in(request), edit, action="damage.changed", summary=summary, subject="damage")
    except InputError as error:
        messages.error(request, str(error))
    else:
        messages.success(request, f"{summary}.")


def _switches(request: HttpRequest, vessel: Vessel) -> HttpResponse:
    if request.method == "POST":
        _switch(request, vessel)
        return redirect(request.get_full_path())
    snapshot = snapshot_of(vessel)
    shown = services.status(vessel, snapshot, CASES, NoOptions()).shown()
    if shown is None:
        return redirect(CASES.url(vessel.pk))
    off, words = set(snapshot.vessel.damage.switched_off), request.GET.get("search", "").casefold().split(",")
    cases = {case.name: case for rule in reversed(shown.result.rules) for case in rule.cases}
    rows = [
        {"name": name, "spaces": unnamed_spaces(cases[name]), "origin": origin(cases[name]), "on": name not in off}
        for name in dict.fromkeys(case.name for rule in shown.result.rules for case in rule.cases)
    ]
    rows += [{"name": name, "spaces": "", "origin": "No such case", "on": False} for name in sorted(off - set(cases))]
    found = [row for row in rows if all(word.strip() in " ".join(map(str, row.values())).casefold() for word in words)]
    context = {
        "vessel": vessel,
        "page": Paginator(found, CASES_A_PAGE).get_page(request.GET.get("page")),
        "search": request.GET.get("search", ""),
        "total": len(rows),
        "off": len(off),
        "back": CASES.url(vessel.pk),
    }
    return render(request, "studies/damage_switches.html", context)


def _section(key: str) -> Callable[[HttpRequest, Vessel], HttpResponse]:
    return lambda request, vessel: redirect("vessels:section", vessel.pk, key)


CASES = register(
    Study(
        slug="damage-cases",
        title="Damage cases",
        description="The deterministic rules that apply and why, their extents of damage, and every case they give.",
        group="Damage",
        order=10,
        result=DamagePlan,
        work=lambda ship, options: one(piece(damage_plan)),
        present=lambda plan, view: plan_blocks(plan, view.ship.vessel),
        sections=["damage"],
        needs_lightship=False,
        quick=True,
        actions=[
            Action(slug="rules", title="Override the rules", view=_section("damage_rules")),
            Action(slug="add", title="Add cases", view=_section("damage_cases")),
            Action(slug="switch", title="Switch cases off", view=_switches),
        ],
    )
)

sections.describe(
    "damage_rules",
    "Damage rules",
    "Her type, freeboard type and length choose the rules. A list here replaces that choice.",
)
sections.describe("damage_cases", "Listed damage cases", "Your own cases, checked besides those that the rules give.")
navigation.add_section("Damage", "Damage settings", "damage", 30)
navigation.add_tabs("damage", "damage_rules", "damage_cases")

"""A small study that uses every hook, so that the machinery is tested apart from any real calculation."""

import importlib
from dataclasses import dataclass

from django.shortcuts import redirect
from django.urls import clear_url_caches
from pydantic import Field

from calc_engine.errors import InputError
from calc_engine.model.base import Model, Name, Number
from calc_engine.ship import Ship
from calc_engine.work import each, one, piece
from stability_site.reporting.blocks import Cell, Column, Fact, Facts, Matrix, MatrixCell, Notice, Table
from stability_site.studies import services
from stability_site.studies.study import STUDIES, Action, Detail, Study


class Options(Model):
    factors: tuple[Number, ...] = Field((1.0,), max_length=5)


class Which(Model):
    condition: Name


@dataclass(frozen=True)
class Masses:
    by_condition: dict[str, float]
    total: float


@dataclass(frozen=True)
class Share:
    name: str
    share: float


def weigh(ship: Ship, name: str, factor: float) -> float:
    if factor < 0:
        raise InputError("is too steep", "slope")
    return factor * (ship.vessel.lightship.mass + sum(item.mass for item in ship.vessel.condition(name).items))


def add_up(ship: Ship, masses: dict[str, float]) -> float:
    return sum(masses.values())


def _work(ship, options):
    names = [condition.name for condition in ship.vessel.conditions]
    found = yield from each([piece(weigh, name, sum(options.factors)) for name in names], "Weighing", until=0.5)
    masses = dict(zip(names, found, strict=True))
    return Masses(masses, (yield from one(piece(add_up, masses))))


def _present(result, view):
    rows = [
        [Cell(name, view.link("share", condition=name)), mass, "pass"] for name, mass in result.by_condition.items()
    ]
    columns = [Column("Condition", kind="text"), Column("Mass", "t"), Column("Verdict", kind="status")]
    return [
        Notice("pass", "Every mass is in order."),
        Facts([Fact("Lightship", view.ship.vessel.lightship.mass, "t")]),
        Table("masses", columns, rows, "Masses"),
        Matrix("margins", ["Any"], ["Margin"], [[MatrixCell("50%", 0.5, "pass")]]),
    ]


def _share(result, view):
    name = view.parameters.condition
    if name not in result.by_condition:
        raise InputError("is not in the result", "condition")
    return Share(name, result.by_condition[name] / result.total)


def _present_share(found, view):
    return [Table("share", [Column("Share", decimals=4)], [[found.share]], "Share")]


MASSES = Study(
    slug="masses",
    title="Masses",
    description="Adds up the fixed weights.",
    options=Options,
    result=Masses,
    work=_work,
    present=_present,
    sections=["lightship"],
    verdict=lambda result: "pass",
    details=[Detail(slug="share", title="Share", parameters=Which, result=Share, run=_share, present=_present_share)],
    actions=[Action(slug="leave", title="Leave", view=lambda request, vessel: redirect(vessel), post=True)],
)


def current_result(vessel, slug):
    """The stored result of a study with its default options, if it holds for the vessel as she is."""
    shown = services.asked_for(vessel, STUDIES[slug], {})
    return shown.result if shown and shown.current else None


def reload_routes():
    for module in ("studies.api_urls", "api.urls", "urls"):
        importlib.reload(importlib.import_module(f"stability_site.{module}"))
    clear_url_caches()

"""A small vessel that has one of everything, for tests that go over the whole site."""

from contextlib import contextmanager
from dataclasses import dataclass
from unittest import mock

from django.contrib.auth.models import User
from django.core.cache import cache
from django.db import transaction
from django.test import Client
from rest_framework.test import APIClient

from calc_engine.ship import build_ship
from stability_site.accounts.models import Token
from stability_site.booklets import services as booklets
from stability_site.booklets.access import member_of
from stability_site.conditions import services as conditions
from stability_site.imports import geometry
from stability_site.jobs.runner import run_queued
from stability_site.studies.study import STUDIES
from stability_site.vessels import members, services
from stability_site.vessels.models import Role, Vessel
from tests.support.booklets import COASTER, box, hull_stl, snapshot
from tests.support.inclinings import simulated

ROLES = ("administrator", "designer", "checker", "reviewer", "stranger")


def inputs(word):
    """What differs from the coaster. Every name, and every line of text, begins with `word`."""
    tank, hold = f"{word} tank", f"{word} hold"
    cargo = [{"name": f"{word} cargo", "mass": 400, "lcg": 25, "vcg": 2}]
    stages = [{"name": f"{word} stage", "tanks": {tank: 30}}]
    positions = [{"offset": offset, "height": height} for offset in (0, 2) for height in (0, 1, 2)]
    periods = [
        5 * ((1 + (at["offset"] ** 2 + at["height"] ** 2) / 65) / (1 - at["height"] / 10)) ** 0.5 for at in positions
    ]
    lines = ("name", "imo_number", "flag", "owner", "builder", "yard_number", "classification", "description")
    own = {"name": f"{word} criterion", "clause": word, "quantity": "gm", "at_least": 0.2}
    changes = {
        **dict.fromkeys(lines, word),
        "spaces": [COASTER["spaces"][0] | {"name": tank}, COASTER["spaces"][1] | {"name": hold}],
        "appendages": [{"name": f"{word} trunk", "boxes": box((20, 30), (-1, 1), (4, 5.5))}],
        "openings": [{"name": f"{word} vent", "at": [25, -3, 7], "kind": "unprotected"}],
        "windage": [COASTER["windage"][0] | {"name": f"{word} side"}],
        "draught_marks": [{"name": f"{word} mark", "x": 2}],
        "criteria": [f"{word} set"],
        "criteria_sets": [{"name": f"{word} set", "includes": ["is2008_general"], "criteria": [own]}],
        "conditions": [
            {"name": f"{word} laden", "items": cargo, "tanks": {tank: 50}, "stages": stages, "notes": word},
            {"name": f"{word} light", "tanks": {tank: 100}},
        ],
        "damage_cases": [{"name": f"{word} case", "spaces": [hold]}],
        "damage_rules": [{"rule": "marpol", "generate": False}],
        "damage": {"intermediate_stages": 1},
        "subdivision": {"critical_points": [{"name": f"{word} hatch", "at": [25, -4, 5], "kind": "escape_hatch"}]},
        "second_generation": {"places": [{"name": f"{word} bridge", "x": 5, "z": 9}]},
        "service_speed": 10,
        "simple_roll_test": {"factor": 0.8, "runs": [{"rolls": 5, "time": 25}]},
        "roll_test": {"weights": 2, "readings": [at | {"period": t} for at, t in zip(positions, periods, strict=True)]},
        "roll_test_plan": {"weights": 2, "displacement": 30, "gm": 0.7, "period": 5, "positions": positions},
        "booklet": {"office": word, "document_number": word, "notes": [{"title": word, "text": word}]},
    }
    inclining = simulated(build_ship(snapshot(**changes)))
    inclining["pendulums"][0]["name"], inclining["items"][0]["name"] = f"{word} pendulum", f"{word} gear"
    return changes | {"inclinings": [inclining | {"name": f"{word} trial", "place": word, "notes": word}]}


@dataclass
class Furnished:
    """`ids` holds the id of one object of each kind; `pages` and `rest` a client for each role, and for nobody."""

    word: str
    vessel: Vessel
    people: dict
    pages: dict
    rest: dict
    ids: dict

    @property
    def queries(self):
        """What a route needs in its query, by the last part of its path."""
        laden = f"{self.word} laden"
        return {
            "free-surface-methods": {"condition": laden},
            "tank-liquid": {"tank": f"{self.word} tank"},
            "two-conditions": {"condition": laden, "other": f"{self.word} light"},
            "case": {"case": f"{self.word} case", "loading": laden},
            "flooding": {"set": 0},
            "zones": {"first": 1, "last": 1},
            "inclining": {"name": f"{self.word} trial"},
        }

    def query_for(self, path):
        return {key: value for part in path.split("/") for key, value in self.queries.get(part, {}).items()}


def run_jobs():
    run_queued(raise_errors=True)


def _clients(people):
    pages, rest = {"nobody": Client()}, {"nobody": APIClient()}
    for role, person in people.items():
        pages[role], rest[role] = Client(), APIClient()
        pages[role].force_login(person)
        rest[role].credentials(HTTP_AUTHORIZATION=f"Bearer {Token.issue(person, 'tests')[1]}")
    return pages, rest


def _import_hull(vessel, designer, word):
    """One import that has been confirmed, and one that waits."""
    confirmed, waiting = (geometry.upload(vessel, designer, f"{word}.stl", hull_stl(5), "hull") for _ in range(2))
    run_jobs()
    confirmed.refresh_from_db()
    geometry.confirm(confirmed, designer)
    return {"file": vessel.files.get().pk, "import": waiting.pk}


def _review(vessel, people, word):
    """An issued revision, and a later draft."""
    designer, checker, reviewer = (member_of(people[role], vessel.pk) for role in Role.values)
    job = booklets.make_draft(designer, {"description": word})
    run_jobs()
    issued = vessel.booklets.get().pk
    booklets.check(checker, issued, {"note": word})
    booklets.issue(designer, issued, {"acknowledgement": word})
    run_jobs()
    comment = booklets.comment(reviewer, issued, {"text": word})
    verification = booklets.verify(reviewer, issued)
    booklets.make_draft(designer, {})
    run_jobs()
    draft = vessel.booklets.exclude(pk=issued).get().pk
    return {"job": job.pk, "booklet": issued, "draft": draft, "comment": comment.pk, "verification": verification.pk}


def _furnish(word):
    people = {
        role: User.objects.create_user(
            role, first_name=word if role in Role.values else "", is_superuser=role == "administrator"
        )
        for role in ROLES
    }
    designer = people["designer"]
    vessel = services.create_vessel(designer, snapshot(**inputs(word)))
    for role in (Role.CHECKER, Role.REVIEWER):
        membership = members.set_role(vessel, designer, people[role], role)
    ids = {"member": membership.pk, "person": people["checker"].pk, "token": Token.issue(designer, word[:60])[0].pk}
    ids |= _import_hull(vessel, designer, word)
    ids |= {key.removesuffix("s"): getattr(vessel, key).first().pk for key in ("spaces", "openings", "conditions")}
    site = Furnished(word, Vessel.objects.get(pk=vessel.pk), people, *_clients(people), ids)
    conditions.refresh(site.vessel, designer)
    for slug in STUDIES:
        started = site.rest["designer"].post(f"/api/v1/vessels/{vessel.pk}/studies/{slug}/", site.query_for(slug))
        assert started.status_code == 202, started.content
    run_jobs()
    ids |= _review(site.vessel, people, word)
    return site


@contextmanager
def undone():
    """Whatever is written to the database inside is taken back."""
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def without_printing(content=lambda issue: b"%PDF-1.7"):
    """For tests to which the pages do not matter. `content` gives what stands for the PDF of an issue."""

    def printing_work(ship, results, issue):
        yield from ()
        return content(issue)

    return mock.patch("stability_site.reporting.booklet.printing_work", printing_work)


@contextmanager
def furnished(word, django_db_blocker):
    """For a module's fixture. Its tests ask for `db` as usual, and each starts from the same rows."""
    cache.clear()
    with django_db_blocker.unblock(), undone():
        with without_printing():
            site = _furnish(word)
        yield site

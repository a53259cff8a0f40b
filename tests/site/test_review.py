"""Booklets from draft to approval, over REST and on the pages."""

import hashlib
import io
import json
import threading
import zipfile
from itertools import count

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection, models
from django.db.models import ProtectedError
from django.utils import timezone

import calc_engine
from calc_engine.calculate.booklet import booklet_work, calculate_booklet
from calc_engine.formats.vessel_file import read_vessel_upload
from calc_engine.model import Snapshot, dump, parse_vessel
from calc_engine.model.snapshot import digest_of
from calc_engine.results import to_json
from calc_engine.review.deviations import deviations
from calc_engine.ship import build_ship
from calc_engine.work import Piece
from stability_site.booklets import handlers, kept_files, revisions
from stability_site.booklets import services as steps
from stability_site.booklets.access import member_of
from stability_site.booklets.models import Booklet, Checking, Decision, FileKind, FrozenFile, Issue, Recipient
from stability_site.conditions import services as conditions
from stability_site.core.errors import Conflict
from stability_site.jobs.models import Job
from stability_site.reporting import booklet as printing
from stability_site.studies import services as studies
from stability_site.studies.study import STUDIES
from stability_site.vessels import members, services
from stability_site.vessels.editing.changes import change
from stability_site.vessels.storage.files import Upload
from stability_site.vessels.storage.snapshots import snapshot_of
from tests.support.booklets import COASTER, Office, condition, hull_stl, stored
from tests.support.furnished import without_printing
from tests.support.pdf import page_texts
from tests.support.vessels import member

DAMAGE = {
    "damage_cases": [{"name": "Hold", "spaces": ["Hold"]}],
    "damage_rules": [{"rule": "marpol", "generate": False}],
    "damage": {"intermediate_stages": 1},
}


@pytest.fixture
def office_of(user, make_user, api_for, run_jobs):
    def make(vessel):
        people = {"designer": user} | {role: member(make_user, vessel, role) for role in ("checker", "reviewer")}
        return Office(vessel, people, api_for, run_jobs)

    return make


@pytest.fixture
def printed():
    """Stands in for the slow printer where the pages do not matter, and gathers what it was asked to print."""
    issues, serial = [], count()

    def content(issue):
        issues.append(issue)
        return f"%PDF {next(serial)} {issue}".encode()

    with without_printing(content):
        yield issues


_calculated = {}


@pytest.fixture
def office(office_of, user, printed, monkeypatch):
    """Most tests draft the same coaster, who is calculated for the first of them only."""

    def remembered(ship):
        key = digest_of(dump(ship.vessel)), Job.objects.get(parent=None, state="running").kind
        if key not in _calculated:
            _calculated[key] = yield from booklet_work(ship)
        return _calculated[key]

    monkeypatch.setattr(handlers, "booklet_work", remembered)
    return office_of(stored(user))


def page_of(url):
    return url.removeprefix("/api/v1")


def identify(client, content):
    return client.post("/api/v1/booklets/identify/", {"file": SimpleUploadedFile("b.pdf", content)}, "multipart").json()


def overwrite(booklet, kind, content, **more):
    """As only someone with the database at hand could."""
    models.QuerySet(FrozenFile).filter(booklet=booklet, kind=kind).update(content=content, **more)


def test_a_new_draft_redoes_only_what_shows_the_changed_condition(office_of, user, monkeypatch):
    tables = {key: value for key, value in COASTER["tables"].items() if key != "trims"}
    office = office_of(stored(user, conditions=COASTER["conditions"][:2], tables=tables, **DAMAGE))
    office.draft()
    worked, answer = [], Piece.answer

    def noting(piece, *given):
        worked.append(piece)
        return answer(piece, *given)

    def laid_out():
        texts = (piece.arguments["matter"] for piece in worked if "matter" in piece.arguments)
        return {" ".join(json.loads(text)[0].get("Heading", ["Cover or frame"])[0].split()) for text in texts}

    monkeypatch.setattr(Piece, "answer", noting)
    edited = parse_vessel(COASTER | {"conditions": [COASTER["conditions"][0], condition("full", "arrival", 480)]})
    change(office.vessel, user, lambda old: {"conditions": edited.conditions}, action="test", summary="Less cargo")
    url = office.draft()
    assert laid_out() == {
        "Revision record",
        "5 Limits on loading",
        "7 Loading conditions",
        "7.3 Condition 2: Full, arrival",
    }
    assert not {"hydrostatic_table", "cross_curves", "tank_tables"} & {piece.function.__name__ for piece in worked}
    assert not any("Full, departure" in piece.text for piece in worked if "matter" not in piece.arguments)
    kept = office.designer.get(f"{url}pdf/").content

    worked.clear()
    office.checker.post(f"{url}check/")
    office.finished(office.designer.post(f"{url}issue/", {"acknowledgement": "The rest follows."}))
    assert laid_out() == {"Cover or frame", "Revision record"}

    snapshot, today, name = snapshot_of(office.vessel), timezone.localdate(), Booklet.objects.get().person
    record = [printing.Revision("A", today, "", name, status="Draft")]
    issue = printing.Issue("A", today, True, name, record=record, inputs_digest=snapshot.digest)
    ship = build_ship(snapshot)
    assert kept == printing.booklet_pdf(ship, calculate_booklet(ship), issue)


def test_an_issued_pdf_is_the_same_byte_for_byte_after_the_vessel_is_edited(office_of, user):
    data = COASTER | {"hull": {"file": "hull.stl", "units": "m"}, "conditions": COASTER["conditions"][:1]}
    hull = hull_stl(depth=5)
    office = office_of(services.create_vessel(user, Snapshot(parse_vessel(data), {"hull.stl": hull})))
    job = office.finished(office.designer.post(office.url, {"description": "First issue"}))
    url = job["result"]["url"]
    draft = office.designer.get(job["file_url"]).content
    assert draft == office.designer.get(job["result"]["pdf_url"]).content
    assert all("DRAFT" in page for page in page_texts(draft))

    office.checker.post(f"{url}check/")
    office.finished(office.designer.post(f"{url}issue/", {"acknowledgement": "The rest follows."}))
    before = office.reviewer.get(url).json()
    contents = {file["kind"]: office.reviewer.get(file["url"]).content for file in before["files"]}
    pages = page_texts(contents["pdf"])
    assert not any("DRAFT" in page for page in pages)
    assert "Issued for approval" in pages[0] and office.people["checker"].username in pages[0]
    assert "First issue" in pages[1]

    office.set_lightship(mass=520)
    services.attach_file(office.vessel, user, "hull.stl", Upload(hull_stl(depth=6)))
    assert office.reviewer.get(url).json() == before
    assert set(contents) == {"pdf", "vessel", "inputs", "results"}
    for file in before["files"]:
        content = office.reviewer.get(file["url"]).content
        assert content == contents[file["kind"]] and hashlib.sha256(content).hexdigest() == file["sha256"]
    assert zipfile.ZipFile(io.BytesIO(contents["vessel"])).read("hull.stl") == hull
    assert read_vessel_upload(contents["vessel"], "v.zip", {}).digest == before["inputs_digest"]
    assert office.finished(office.designer.post(f"{url}verification/"))["result"]["agrees"] is True


def test_the_way_to_approval_is_recorded(office, printed):
    url = office.draft()
    assert office.designer.get(url).json()["findings"] == []
    assert office.designer.post(f"{url}issue/").status_code == 409
    assert office.checker.post(f"{url}check/", {"note": "Against the plans"}).json()["state"] == "checked"
    assert office.checker.post(f"{url}check/").status_code == 409
    office.finished(office.designer.post(f"{url}issue/"))
    assert office.designer.post(f"{url}issue/").status_code == 409
    assert office.reviewer.post(f"{url}decision/", {"outcome": "returned"}).status_code == 400
    booklet = office.reviewer.post(f"{url}decision/", {"outcome": "approved", "reference": "L-17"}).json()
    assert (booklet["state"], booklet["decision"]["reference"]) == ("approved", "L-17")
    assert office.reviewer.post(f"{url}decision/", {"outcome": "returned", "remarks": "No"}).status_code == 409
    events = office.vessel.events.filter(action__startswith="booklet.").order_by("pk")
    assert [(event.action, event.user) for event in events] == [
        (f"booklet.{action}", office.people[role])
        for action, role in zip(
            ("drafted", "checked", "issued", "approved"), ("designer", "checker", "designer", "reviewer"), strict=True
        )
    ]
    assert [issue.draft for issue in printed] == [True, False]
    office.issued()
    assert [(line.revision, line.status) for line in printed[-1].record] == [("A", "Approved"), ("B", "Issued")]
    assert office.reviewer.get(url).json()["superseded"] is True


def test_each_step_belongs_to_one_role(office, api_for, make_user):
    stranger, admin = api_for(make_user("stranger")), api_for(make_user("admin", is_superuser=True))

    def answers(method, url, *clients, **body):
        return [getattr(client, method)(url, body).status_code for client in clients]

    assert answers("post", office.url, office.checker, office.reviewer, stranger) == [403, 403, 404]
    url = office.draft()
    for part in ("", "pdf/", "inputs/", "results/", "comments/"):
        assert answers("get", url + part, office.checker, office.reviewer, stranger) == [200, 404, 404]
    assert answers("delete", url, office.checker, office.reviewer) == [403, 404]
    assert answers("post", f"{url}check/", office.designer, office.reviewer, office.checker) == [403, 404, 200]
    assert answers("post", f"{url}issue/", office.checker, office.reviewer) == [403, 404]
    office.finished(office.designer.post(f"{url}issue/"))
    deciders = (office.designer, office.checker, admin, stranger, office.reviewer)
    assert answers("post", f"{url}decision/", *deciders, outcome="approved") == [403, 403, 403, 404, 200]


def test_a_reviewer_sees_only_what_was_issued_to_them(office, client_for, user):
    reviewer, browser = office.people["reviewer"], client_for(office.people["reviewer"])
    withheld = office.issued(reviewers=[])
    sent, draft = office.issued(), office.draft(description="Not for class")
    for listing in (office.url, "/api/v1/booklets/"):
        assert [(b["revision"], b["stale"]) for b in office.reviewer.get(listing).json()["results"]] == [("B", None)]
    assert page_of(office.url) in browser.get("/").text
    landing = browser.get(page_of(office.url)).text
    assert "Revision B" in landing and "Revision A" not in landing and "Not for class" not in landing
    for url in (withheld, draft):
        pk = url.split("/")[-2]
        assert office.reviewer.get(f"{sent}compare/{pk}/").status_code == 404
        assert {browser.get(page_of(url) + part).status_code for part in ("", "pdf/", "vessel/")} == {404}
    pdf = office.designer.get(f"{withheld}pdf/").content
    assert identify(office.reviewer, pdf)["booklet"] is None

    assert office.designer.post(f"{withheld}recipients/", {"reviewer": user.username}).status_code == 400
    for _ in range(2):
        answer = office.designer.post(f"{withheld}recipients/", {"reviewer": reviewer.username})
        assert answer.json()["issue"]["reviewers"] == [reviewer.username]
    assert identify(office.reviewer, pdf)["booklet"]["superseded"] is True
    assert office.reviewer.post(f"{withheld}decision/", {"outcome": "approved"}).status_code == 409
    members.remove(office.vessel, user, reviewer)
    assert office.reviewer.get("/api/v1/booklets/").json()["results"] == []


def test_nobody_checks_or_approves_their_own_work_by_changing_role(office, user, make_user):
    members.set_role(office.vessel, None, make_user("second"), "designer")
    url = office.draft()
    members.set_role(office.vessel, None, user, "checker")
    assert "other than its author" in office.designer.post(f"{url}check/", {"working_alone": True}).json()["message"]
    members.set_role(office.vessel, None, user, "designer")
    office.checker.post(f"{url}check/")
    members.set_role(office.vessel, None, office.people["checker"], "reviewer")
    office.finished(office.designer.post(f"{url}issue/"))
    assert office.checker.post(f"{url}decision/", {"outcome": "approved"}).status_code == 403


def test_an_administrator_working_alone_must_say_so(office, user, printed, signed_in):
    user.is_superuser = True
    user.save()
    url = office.draft()
    assert office.designer.post(f"{url}check/").json()["problems"][0]["field"] == "working_alone"
    assert office.designer.post(f"{url}check/", {"working_alone": True}).json()["checking"]["working_alone"] is True
    office.finished(office.designer.post(f"{url}issue/"))
    assert printed[-1].checked_by == "the author, alone"
    assert "working alone" in office.vessel.events.get(action="booklet.checked").summary
    assert "its author, working alone" in signed_in.get(page_of(url)).text


def test_a_check_belongs_to_the_inputs_that_were_checked(office, monkeypatch):
    url = office.draft()
    office.set_lightship(vcg=2.6)
    assert office.designer.get(url).json()["stale"] is True
    assert "has changed" in office.checker.post(f"{url}check/").json()["message"]
    office.set_lightship()
    assert office.checker.post(f"{url}check/").status_code == 200
    office.set_lightship(vcg=2.6)
    assert "has changed" in office.designer.post(f"{url}issue/").json()["message"]
    office.set_lightship()
    with monkeypatch.context() as later:
        later.setattr(calc_engine, "__version__", "99.0")
        assert "99.0" in office.designer.post(f"{url}issue/").json()["message"]
    again = office.draft()
    assert office.checker.post(f"{url}check/").status_code == 404
    assert (office.designer.get(again).json()["state"], office.vessel.booklets.count()) == ("draft", 1)


def test_a_draft_is_of_the_vessel_as_she_was_when_it_was_asked_for(office):
    asked = office.designer.post(office.url)
    office.set_lightship(mass=600)
    url = office.finished(asked)["result"]["url"]
    assert office.designer.get(f"{url}results/").json()["conditions"][0]["displacement"] == pytest.approx(1025)
    assert office.designer.get(url).json()["stale"] is True


def test_findings_need_an_acknowledgement_that_class_sees(office, signed_in):
    office.set_lightship(source="estimated")
    url = office.checked()
    assert (
        office.designer.post(f"{url}issue/", {"acknowledgement": " "}).json()["problems"][0]["field"]
        == "acknowledgement"
    )
    assert signed_in.post(f"{page_of(url)}issue/").status_code == 400
    office.finished(office.designer.post(f"{url}issue/", {"acknowledgement": "Preliminary"}))
    booklet = office.reviewer.get(url).json()
    assert ([f["check"] for f in booklet["findings"]], booklet["issue"]["acknowledgement"]) == (
        ["lightship"],
        "Preliminary",
    )
    assert "Preliminary" in office.vessel.events.get(action="booklet.issued").summary


def test_pressing_twice_does_it_once(office):
    outdated = office.designer.post(office.url, {"description": "Old"}).json()
    first, second = office.designer.post(office.url), office.designer.post(office.url)
    assert first.json()["id"] == second.json()["id"]
    assert office.designer.get(outdated["url"]).json()["state"] == "cancelled"
    url = office.finished(first)["result"]["url"]
    office.checker.post(f"{url}check/")
    first, second = (office.designer.post(f"{url}issue/") for _ in range(2))
    assert first.json()["id"] == second.json()["id"]
    assert [office.designer.post(office.url).status_code, office.designer.delete(url).status_code] == [409, 409]
    office.finished(first)
    assert Issue.objects.count() == 1


def test_nothing_is_issued_while_a_new_draft_is_being_made(office):
    url = office.checked()
    office.designer.post(office.url)
    assert office.designer.post(f"{url}issue/").status_code == 409


@pytest.mark.django_db(transaction=True)
def test_of_two_simultaneous_decisions_one_stands(office):
    if connection.vendor != "postgresql":
        pytest.skip("needs a database that takes several connections")
    office.issued()
    pk, outcomes, together = Booklet.objects.get().pk, [], threading.Barrier(2)

    def decide(outcome):
        reviewer = member_of(office.people["reviewer"], office.vessel.pk)
        together.wait()
        try:
            steps.decide(reviewer, pk, {"outcome": outcome, "remarks": "So"})
            outcomes.append(outcome)
        except Conflict:
            outcomes.append("refused")
        finally:
            connection.close()

    threads = [threading.Thread(target=decide, args=[outcome]) for outcome in ("approved", "returned")]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert sorted(outcomes) == sorted([Decision.objects.get().outcome, "refused"])


def test_an_issued_revision_cannot_be_changed_or_deleted(office):
    url = office.issued()
    office.reviewer.post(f"{url}decision/", {"outcome": "approved"})
    for table in (Booklet, FrozenFile, Checking, Issue, Recipient, Decision):
        row = table.objects.first()
        for attempt in (
            row.save,
            table.objects.all().delete,
            lambda: table.objects.update(at=row.at),  # noqa: B023
            lambda: table.objects.bulk_update([row], ["at"]),  # noqa: B023
            lambda: table.objects.bulk_create([row], update_conflicts=True),  # noqa: B023
        ):
            with pytest.raises(TypeError, match="never changed"):
                attempt()
        with pytest.raises(ProtectedError if table is Booklet else TypeError):
            row.delete()
    for person in office.people.values():
        with pytest.raises(ProtectedError) as refusal:
            person.delete()
        assert any(row._meta.app_label == "booklets" for row in refusal.value.protected_objects)
    assert office.designer.delete(url).status_code == 409
    assert office.designer.delete(f"/api/v1/vessels/{office.vessel.pk}/").status_code == 409
    assert office.designer.post(office.url, {"revision": "a"}).json()["problems"][0]["field"] == "revision"


def test_a_draft_can_be_discarded_and_does_not_keep_its_vessel(office):
    assert office.designer.delete(office.checked()).status_code == 204
    office.checker.post(f"{office.checked()}comments/", {"text": "Fine"})
    assert office.designer.delete(f"/api/v1/vessels/{office.vessel.pk}/").status_code == 204
    assert not FrozenFile.objects.exists()


def test_comments_and_replies(office, client_for):
    url = office.checked()
    inside = office.checker.post(f"{url}comments/", {"text": "Between us"}).json()
    office.finished(office.designer.post(f"{url}issue/"))
    post = lambda client, **body: client.post(f"{url}comments/", body)  # noqa: E731
    post(office.designer, text="Still between us", reply_to=inside["id"])
    first, again = (post(office.reviewer, text="<b>Stores?</b>", condition="Full, arrival").json() for _ in range(2))
    assert first == again
    reply = post(office.designer, text="In the cargo.", reply_to=first["id"]).json()
    assert post(office.reviewer, text="Thanks", reply_to=reply["id"]).json()["reply_to"] == first["id"]
    for field, value in (("section", "galley"), ("condition", "Nope"), ("reply_to", inside["id"]), ("text", " ")):
        assert post(office.reviewer, **{"text": "x", field: value}).json()["problems"][0]["field"] == field
    seen = office.reviewer.get(f"{url}comments/").json()["results"]
    assert [comment["condition"] for comment in seen] == ["Full, arrival"] * 3
    assert office.designer.get(f"{url}comments/").json()["count"] == 5
    page = client_for(office.people["reviewer"]).get(page_of(url)).text
    assert "&lt;b&gt;Stores?" in page and "etween us" not in page


def test_a_replaced_draft_keeps_its_comments(office):
    url = office.draft()
    office.checker.post(f"{url}comments/", {"text": "The vents are too low", "section": "arrangement"})
    office.draft()
    assert office.designer.get(f"{url}comments/").json()["count"] == 1
    assert "replaced" in office.checker.post(f"{url}check/").json()["message"]


def test_a_refused_form_keeps_what_was_typed(office, client_for, signed_in):
    refused = signed_in.post(page_of(office.url), {"revision": "B/1", "description": "After the inclining"})
    assert refused.status_code == 400 and "After the inclining" in refused.text
    url, checker = page_of(office.draft()), client_for(office.people["checker"])
    office.set_lightship(mass=510)
    refused = checker.post(f"{url}check/", {"note": "An hour of work"})
    assert refused.status_code == 409 and "An hour of work" in refused.text
    office.draft()
    refused = checker.post(f"{url}check/", {"note": "An hour of work"})
    assert refused.status_code == 404 and "An hour of work" in refused.text


def test_a_vessel_without_a_lightship_is_told_so(office_of, user, signed_in):
    office = office_of(stored(user, lightship=None))
    assert "no lightship" in office.designer.post(office.url).json()["message"]
    assert "no lightship" in signed_in.get(page_of(office.url)).text


def test_the_overview_follows_the_booklet(office, signed_in):
    def overview():
        return signed_in.get(office.vessel.get_absolute_url()).text

    assert "No booklet has been made" in overview()
    office.checked()
    assert "waits to be issued" in overview()
    office.set_lightship(mass=510)
    assert "(checked) is out of date" in overview()


def test_a_comparison_gives_the_changed_inputs_and_their_effects(office, signed_in):
    first = office.issued()
    office.set_lightship(mass=551.25)
    services.add_part(office.vessel, None, "conditions", condition("part", "departure", 400))
    second = office.draft().split("/")[-2]
    found = office.designer.get(f"{first}compare/{second}/").json()
    changes = {change["field"]: (change["before"], change["after"]) for change in found["inputs"]}
    assert changes.keys() == {"lightship.mass", "conditions[Part, departure]"}
    assert changes["lightship.mass"] == (500, 551.25)

    def gm(lightship):
        draught = (lightship + 525) / 512.5
        return draught / 2 + 100 / (12 * draught) - (2.5 * lightship + 2 * 525) / (lightship + 525)

    full, *_, part = found["effects"]["conditions"]
    effects = {effect["key"]: effect["change"] for effect in full["figures"] + full["margins"]}
    assert effects["draught_aft"] == pytest.approx(0.1)
    assert effects["gm_fluid"] == effects["is2008.gm"] == pytest.approx(gm(551.25) - gm(500))
    assert (part["verdict_before"], part["verdict_after"]) == (None, "pass")
    page = signed_in.get(f"{page_of(office.url)}compare/").text
    assert "+0.100" in page and "Part, departure (new)" in page and "No longer met" not in page
    office.set_lightship(vcg=8)
    office.draft()
    assert "No longer met" in signed_in.get(f"{page_of(office.url)}compare/").text


def test_a_verification_finds_results_that_do_not_repeat(office, client_for):
    url = office.issued()
    assert office.reviewer.get(f"{url}verification/").status_code == 404
    assert office.finished(office.reviewer.post(f"{url}verification/"), office.reviewer)["result"]["agrees"] is True

    # As an earlier version might have written them: another GM, a key that has since gone, and one not yet known.
    booklet = Booklet.objects.get()
    results = kept_files.data_of(booklet, FileKind.RESULTS)
    results["conditions"][0]["gm_fluid"] += 0.06
    for one in results["conditions"]:
        one["retired"] = one.pop("openings")
    content = json.dumps(results).encode()
    overwrite(booklet, "results", content)
    asked = office.reviewer.post(f"{url}verification/")
    office.run_jobs()
    assert "no longer match their SHA-256: results" in office.reviewer.get(asked["Location"]).json()["message"]

    overwrite(booklet, "results", content, sha256=hashlib.sha256(content).hexdigest())
    office.finished(office.reviewer.post(f"{url}verification/"), office.reviewer)
    (beyond,) = office.reviewer.get(f"{url}verification/").json()["report"]["beyond"]
    assert (beyond["quantity"], beyond["where"], beyond["deviation"]) == ("GM", "Full, departure", pytest.approx(0.06))
    assert "It does not agree" in client_for(office.people["reviewer"]).get(f"{page_of(url)}verification/").text


def test_only_an_issued_pdf_is_identified_and_only_to_its_own_people(office, api_for, make_user):
    url = office.checked()
    draft = office.designer.get(f"{url}pdf/").content
    office.finished(office.designer.post(f"{url}issue/"))
    pdf = office.designer.get(f"{url}pdf/").content
    assert identify(office.reviewer, pdf)["booklet"]["revision"] == "A"
    assert [identify(office.designer, content)["issued"] for content in (pdf, pdf + b"\n", draft)] == [
        True,
        False,
        False,
    ]
    unknown = {"sha256": hashlib.sha256(pdf).hexdigest(), "issued": False, "booklet": None}
    assert identify(api_for(make_user("stranger")), pdf) == unknown
    assert office.designer.post("/api/v1/booklets/identify/", {}, "multipart").status_code == 400


@pytest.fixture
def worked(monkeypatch):
    """The module of each piece that is worked out."""
    modules, answer = [], Piece.answer
    monkeypatch.setattr(
        Piece, "answer", lambda own, *given: modules.append(own.function.__module__) or answer(own, *given)
    )
    return modules


def test_slow_results_are_reused_only_while_they_hold(office_of, user, printed, worked):
    office = office_of(stored(user, conditions=COASTER["conditions"][3:], subdivision={}, **DAMAGE))
    names = {"calculate.damage": "damage", "damage.subdivision.rounds": "index", "calculate.limiting_kg": "limits"}
    names |= {"calculate.condition": "conditions", "calculate.tables": "tables", "calculate.tank_tables": "tanks"}

    def drafted():
        worked.clear()
        results = office.designer.get(f"{office.draft()}results/").json()
        parts = {name for module, name in names.items() if f"calc_engine.{module}" in worked}
        directly = calculate_booklet(build_ship(snapshot_of(office.vessel)))
        assert directly.subdivision is None or directly.subdivision.attained_index is not None
        assert deviations(to_json(directly), results, 10).agrees
        assert len(results["damage"]["worst"]) == len(directly.damage.worst)
        return parts

    conditions.refresh(office.vessel, user)
    for slug in ("damage", "tank-tables", "hydrostatics", "cross-curves"):
        studies.start(office.vessel, user, STUDIES[slug])
    office.run_jobs()
    assert drafted() == {"index", "limits"}
    services.save_section(office.vessel, user, "booklet", {"damage_cases_in_full": 0})
    assert drafted() == set()
    services.save_section(office.vessel, user, "booklet", {"free_surface": "inertia"})
    assert drafted() & {"conditions", "damage", "limits", "tanks"} == {"conditions", "damage", "limits"}
    office.set_lightship(vcg=3)
    assert drafted() == {"conditions", "damage", "index", "limits"}
    services.save_section(office.vessel, user, "subdivision", None)
    assert drafted() & {"tables", "index", "limits"} == {"limits"}


@pytest.mark.parametrize(
    ("revision", "following"),
    [("", "A"), ("A", "B"), ("H", "J"), ("Z", "AA"), ("AZ", "BA"), ("1.9", "1.10"), ("P09", "P10")],
)
def test_the_next_revision(revision, following):
    assert revisions.following(revision) == following

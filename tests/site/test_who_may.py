"""Every route, with every method and every role, against a table of who may use it."""

import re
from fnmatch import fnmatchcase
from urllib.parse import urlencode

import pytest
from django.core.cache import cache
from django.db import connection
from django.test import Client

from stability_site.vessels import members
from tests.support.booklets import stored
from tests.support.furnished import ROLES, furnished, undone, without_printing
from tests.support.routes import addresses, routes

SECRET = "Confidential"
METHODS = ("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS")

ANYONE = {*ROLES, "nobody"}
SIGNED_IN = set(ROLES)
ADMINISTRATOR = {"administrator"}
DESIGNERS = {"administrator", "designer"}
CHECKERS = {"administrator", "checker"}
OFFICE = {"administrator", "designer", "checker"}
MEMBERS = {*OFFICE, "reviewer"}
REVIEWER = {"reviewer"}
ITS_OWNER = {"designer"}

READ = {"GET": OFFICE}
EDIT = {"GET": OFFICE, "POST": DESIGNERS}
CALCULATE = {"GET": OFFICE, "POST": OFFICE}
CHANGE = {"GET": OFFICE, "PUT": DESIGNERS, "PATCH": DESIGNERS, "DELETE": DESIGNERS}

# The booklet has been issued to the reviewer, and the job and the token are the designer's. A method that is not
# listed is open to no one. `*` stands only for routes that one function makes, such as one for each study.
WHO_MAY = [
    ("health api-schema api-docs", {"GET": ANYONE}),
    ("accounts:sign_in", {"GET": ANYONE, "POST": ANYONE}),
    ("accounts:sign_out api-password api-booklet-identify api-vessel-imports", {"POST": SIGNED_IN}),
    ("accounts:password accounts:tokens api-token-list", {"GET": SIGNED_IN, "POST": SIGNED_IN}),
    ("accounts:revoke_token", {"POST": ITS_OWNER}),
    ("api-token-detail", {"DELETE": ITS_OWNER}),
    ("accounts:people", {"GET": ADMINISTRATOR}),
    ("accounts:new_person accounts:person api-person-list", {"GET": ADMINISTRATOR, "POST": ADMINISTRATOR}),
    ("api-person-detail", {"GET": ADMINISTRATOR, "PUT": ADMINISTRATOR, "PATCH": ADMINISTRATOR}),
    ("accounts:reset_password api-person-reset-password", {"POST": ADMINISTRATOR}),
    ("api-account vessels:list api-job-list api-all-booklets", {"GET": SIGNED_IN}),
    ("vessels:create imports:vessel api-vessels booklets:identify", {"GET": SIGNED_IN, "POST": SIGNED_IN}),
    # The model
    ("vessels:overview vessels:arrangement vessels:scene vessels:spaces vessels:openings", READ),
    ("api-vessel-deck-edge", READ),
    ("vessels:audit vessels:export api-vessel-overview api-vessel-export api-vessel-audit api-file-content", READ),
    ("vessels:section vessels:new_space vessels:space vessels:new_opening vessels:opening vessels:members", EDIT),
    ("api-space-list api-opening-list api-condition-list api-member-list api-file-list", EDIT),
    ("vessels:delete_space vessels:delete_opening api-vessel-copy", {"POST": DESIGNERS}),
    ("vessels:copy vessels:delete", {"GET": DESIGNERS, "POST": DESIGNERS}),
    ("api-vessel", {"GET": OFFICE, "PATCH": DESIGNERS, "DELETE": DESIGNERS}),
    ("api-section-particulars", {"GET": OFFICE, "PUT": DESIGNERS, "PATCH": DESIGNERS}),
    ("api-section-* api-space-detail api-opening-detail api-condition-detail", CHANGE),
    ("api-member-detail", {"GET": OFFICE, "PUT": DESIGNERS, "DELETE": DESIGNERS}),
    ("api-file-detail api-geometry-import-detail", {"GET": OFFICE, "DELETE": DESIGNERS}),
    # Imports
    ("imports:geometry imports:preview imports:report api-geometry-import-list", EDIT),
    ("imports:scene imports:original imports:template api-table-template", READ),
    ("imports:table", {"GET": DESIGNERS, "POST": DESIGNERS}),
    ("imports:discard api-table-import api-geometry-import-confirm api-geometry-import-preview", {"POST": DESIGNERS}),
    # Jobs
    ("jobs:list jobs:detail jobs:progress jobs:file api-job-detail api-job-file api-job-result", READ),
    ("jobs:cancel api-job-cancel", {"POST": DESIGNERS}),
    # Conditions
    ("conditions:edit conditions:tables api-condition-result api-condition-tables", READ),
    ("conditions:list conditions:compare conditions:results api-conditions-results", CALCULATE),
    ("conditions:live conditions:picture conditions:paste conditions:pdf", {"POST": OFFICE}),
    ("api-conditions-calculate api-conditions-calculate-batch api-condition-calculate", {"POST": OFFICE}),
    ("conditions:create conditions:save conditions:copy conditions:delete api-condition-standard", {"POST": DESIGNERS}),
    ("conditions:standard", {"GET": DESIGNERS, "POST": DESIGNERS}),
    # Studies
    ("studies:detail studies:tables api-studies api-studies-table-list", READ),
    ("api-study-damage-case api-study-damage-matrix api-study-subdivision-flooding api-study-subdivision-zones", READ),
    ("studies:study api-study-* api-studies-tables", CALCULATE),
    ("studies:pdf api-studies-pdf", {"POST": OFFICE}),
    ("studies:action", {"GET": DESIGNERS, "POST": DESIGNERS}),
    # Measurements
    ("lightship:measurement", EDIT),
    ("lightship:log", CALCULATE),
    ("lightship:adopt api-inclining-adopt", {"POST": DESIGNERS}),
    ("lightship:report api-roll-log-result api-roll-log-pdf api-inclining-pdf api-*roll-test*-pdf", {"POST": OFFICE}),
    ("api-inclining-result api-*roll-test*-result", READ),
    ("api-inclining-waterline api-inclining-shifts api-inclining-items", {"PUT": DESIGNERS}),
    ("api-simple-roll-test-runs api-roll-test-readings api-roll-test-plan-positions", {"PUT": DESIGNERS}),
    # Booklets
    ("booklets:list api-booklets", {"GET": MEMBERS, "POST": DESIGNERS}),
    ("booklets:detail booklets:compare api-booklet-compare", {"GET": MEMBERS}),
    ("booklets:pdf booklets:vessel booklets:inputs booklets:results", {"GET": MEMBERS}),
    ("api-booklet-pdf api-booklet-vessel api-booklet-inputs api-booklet-results", {"GET": MEMBERS}),
    ("booklets:verification api-booklet-verification api-booklet-comments", {"GET": MEMBERS, "POST": MEMBERS}),
    ("api-booklet", {"GET": MEMBERS, "DELETE": DESIGNERS}),
    ("booklets:check api-booklet-check", {"POST": CHECKERS}),
    ("booklets:issue booklets:send booklets:discard api-booklet-issue api-booklet-recipients", {"POST": DESIGNERS}),
    ("booklets:decide api-booklet-decision", {"POST": REVIEWER}),
    ("booklets:recheck api-booklets-recheck", {"GET": ADMINISTRATOR, "POST": ADMINISTRATOR}),
    ("booklets:comment", {"POST": MEMBERS}),
]
ROUTES = routes()
OF_A_VESSEL = {name: parameters for name, parameters in ROUTES.items() if "vessel_id" in parameters}
# A session, and the time at which a token was last used, are not the work of the request.
_WRITE = re.compile(r'(INSERT INTO|UPDATE|DELETE FROM) "(?!django_session|accounts_token" SET "last_used_at)')


def who_may(name):
    listed = (row for names, row in WHO_MAY if any(fnmatchcase(name, pattern) for pattern in names.split()))
    return next(listed, None)


@pytest.fixture(scope="module")
def site(django_db_setup, django_db_blocker):
    with furnished(SECRET, django_db_blocker) as site, without_printing():
        site.strangers_vessel = stored(site.people["stranger"])
        yield site


def ask(site, role, method, address, **query):
    """The response, with what the request `wrote`. That is then undone."""
    client, wrote = (site.rest if address.startswith("/api/") else site.pages)[role], []

    def note(execute, sql, *rest):
        wrote.extend([sql] if _WRITE.match(sql) else [])
        return execute(sql, *rest)

    cache.clear()  # the rate limit
    session = client.cookies["sessionid"].value if "sessionid" in client.cookies else None
    fields = urlencode(site.query_for(address) | query, doseq=True)
    form = fields if method == "POST" and not address.startswith("/api/") else ""
    with undone(), connection.execute_wrapper(note):
        response = client.generic(method, f"{address}?{fields}", form, "application/x-www-form-urlencoded")
    client.cookies.clear()
    if session:
        client.cookies["sessionid"] = session
    response.wrote = wrote
    return response


def is_refusal(response):
    return response.status_code in (401, 403, 404) or response.get("Location", "").startswith("/sign-in/?next=")


def gives_nothing_away(response):
    """Members see the vessel's name, and so the word alone, but not the name of any part of her."""
    return not response.wrote and not re.search(rf"{SECRET} [a-z]|{SECRET}\.stl".encode(), response.content)


def test_the_table_covers_every_route_and_no_other():
    assert [name for name in ROUTES if who_may(name) is None] == []
    patterns = [pattern for names, _ in WHO_MAY for pattern in names.split()]
    assert [pattern for pattern in patterns if not any(fnmatchcase(name, pattern) for name in ROUTES)] == []


@pytest.mark.parametrize("name", ROUTES)
def test_a_route_lets_in_those_who_may_and_no_one_else(db, site, name):
    table = who_may(name)
    for place, address in enumerate(addresses(site, name, ROUTES[name])):
        for method in METHODS:
            allowed = table.get("GET" if method == "HEAD" else method)
            if allowed is None:
                response = ask(site, "administrator", method, address)
                assert response.status_code == 405, (method, address)
                continue
            for role in sorted(ANYONE - allowed):
                response = ask(site, role, method, address)
                assert is_refusal(response) or response.status_code == 405, (role, method, address)
                assert gives_nothing_away(response), (role, method, address)
                if role == "stranger" and allowed != ADMINISTRATOR:
                    assert response.status_code in (404, 405), "a stranger must not learn that it exists"
            # Drawing a page takes time, so at a route's further addresses one of those who may stands for them all.
            for role in sorted(allowed)[-1 if place else 0 :] if method != "HEAD" else ():
                response = ask(site, role, method, address)
                assert not is_refusal(response), (role, method, address, response.status_code)
                assert method != "GET" or not response.wrote, (role, address)
                # A study's action may be for POST alone.
                assert response.status_code != 405 or (name, method) == ("studies:action", "GET"), (method, address)


@pytest.mark.parametrize("name", [name for name, parameters in OF_A_VESSEL.items() if "pk" in parameters])
def test_an_object_is_not_found_under_another_vessel(db, site, name):
    (address,) = addresses(site, name, ROUTES[name], vessel_id=site.strangers_vessel.pk)
    for method in who_may(name):
        for role in ("stranger", "administrator"):
            response = ask(site, role, method, address)
            assert gives_nothing_away(response), (role, method)
            # The editor reads its form first, so that a condition that has been deleted can be saved as a copy.
            assert response.status_code == (400 if name == "conditions:save" else 404), (role, method)


def test_nothing_of_another_vessel_shows_on_ones_own_pages_or_lists(db, site):
    """Ids in the query name the other's objects. The page of members does offer everyone in the office by name."""
    ids, own = site.ids, site.strangers_vessel.pk
    foreign = {"condition": ids["condition"], "like": ids["space"], "vessel": site.vessel.pk}
    for name, parameters in ROUTES.items():
        if "pk" not in parameters and "GET" in who_may(name) and name not in ("api-schema", "vessels:members"):
            for address in addresses(site, name, parameters, vessel_id=own):
                # Some pages repeat what the query names.
                if not site.query_for(address):
                    assert SECRET.encode() not in ask(site, "stranger", "GET", address, **foreign).content, address
    for address in ("/api/v1/jobs/", "/api/v1/booklets/", f"/api/v1/vessels/{own}/files/"):
        assert ask(site, "stranger", "GET", address).json()["count"] == 0
    assert ask(site, "stranger", "GET", f"/api/v1/vessels/{own}/studies/tank-tables/").json()["result"] is None


def test_a_shape_cannot_name_another_vessels_file(db, site):
    file, hull = site.vessel.files.get(), f"/api/v1/vessels/{site.strangers_vessel.pk}/sections/hull/"
    for name in (file.name, file.stored_id):
        assert site.rest["stranger"].put(hull, {"file": name, "units": "m"}).status_code == 400


@pytest.mark.parametrize("name", [name for name in OF_A_VESSEL if "booklet" in name and "pk" in ROUTES[name]])
def test_a_reviewer_reaches_only_what_was_issued_to_them(db, site, name):
    (draft,) = addresses(site, name, ROUTES[name], pk=site.ids["draft"])
    (issued,) = addresses(site, name, ROUTES[name])
    members.set_role(site.vessel, None, site.people["stranger"], "reviewer")
    for method in who_may(name):
        assert ask(site, "reviewer", method, draft).status_code == 404
        assert ask(site, "stranger", method, issued).status_code == 404
    members.remove(site.vessel, None, site.people["reviewer"])
    for method in who_may(name):
        assert ask(site, "reviewer", method, issued).status_code == 404


def test_a_reviewer_cannot_compare_with_a_draft_or_see_the_offices_jobs(db, site):
    booklets, ids = f"/api/v1/vessels/{site.vessel.pk}/booklets/", site.ids
    comparison = f"{booklets}{ids['booklet']}/compare/{ids['draft']}/"
    assert [ask(site, role, "GET", comparison).status_code for role in ("checker", "reviewer")] == [200, 404]
    assert [entry["id"] for entry in ask(site, "reviewer", "GET", booklets).json()["results"]] == [ids["booklet"]]
    assert [job["id"] for job in ask(site, "reviewer", "GET", "/api/v1/jobs/").json()["results"]] == [
        str(ids["verification"])
    ]
    assert ask(site, "stranger", "GET", f"/api/v1/jobs/{ids['verification']}/").status_code == 404


def test_a_session_changes_nothing_without_the_forms_token(db, site):
    """So that another site's page cannot act for someone who is signed in."""
    browser = Client(enforce_csrf_checks=True)
    browser.force_login(site.people["administrator"])
    for name, parameters in ROUTES.items():
        for method in set(who_may(name)) - {"GET"}:
            address = next(addresses(site, name, parameters))
            response = browser.generic(method, address)
            assert response.status_code == 403 and re.search("CSRF|form has expired", response.text), address

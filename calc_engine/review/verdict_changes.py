"""Which verdicts of an issued booklet a later calculation reverses.

Both results are read as plain data, each in the form of the version that made it.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from calc_engine.review.deviations import ABSENT
from calc_engine.review.figures import Data, rows
from calc_engine.wording import first_few

# `unsafe`: she fails, or a limit is stricter, where the booklet does not say so. `open`: a verdict can no longer be
# given. `other`: the booklet errs on the safe side.
Gravity = Literal["unsafe", "open", "other"]
GRAVITIES: tuple[Gravity, ...] = ("unsafe", "open", "other")
# In the order in which changes of one gravity are listed.
SUBJECTS = {
    "compliance": "Compliance",
    "intact": "Intact criteria",
    "damage": "Damage stability",
    "subdivision": "Subdivision index",
    "within_limit": "Within the limiting KG",
    "limit": "Limiting KG",
    "inclining": "Inclining",
    "second_generation": "Second generation",
}
FAILING = ("fail", "vulnerable", "no_kg_passes")
UNJUDGED = ("not_evaluated", "not_converged")
SILENT = (ABSENT, "not_applicable")
# In metres. More than the search for a limit leaves open, and far less than two programs may differ by.
LIMIT_MOVED = 0.005


@dataclass(frozen=True)
class VerdictChange:
    """`was` and `now` are statuses, or `absent`; for a limit that has moved they are KG in metres."""

    gravity: Gravity
    subject: str
    where: str
    was: str | float
    now: str | float
    detail: str = ""


@dataclass(frozen=True)
class _Verdict:
    status: str
    detail: str = ""


_Found = Iterator[tuple[tuple[str, str], _Verdict]]


def _unmet(*results: Data) -> str:
    """Why they do not pass."""
    criteria = [criterion for result in results for criterion in rows(result, "criteria")]
    titles = [one.get("title", one["id"]) for one in criteria if one["status"] in ("fail", "not_evaluated")]
    reason = next((result["reason"] for result in results if result.get("reason")), "")
    return reason or first_few(list(dict.fromkeys(titles)), 3, "; ")


def _conditions(results: Data) -> _Found:
    for condition in rows(results, "conditions"):
        name = condition["name"]
        yield ("intact", name), _Verdict(condition["verdict"], _unmet(condition, *rows(condition, "stages")))
        unmet = first_few([one["title"] for one in rows(condition, "instruments") if one["status"] != "met"], 3, "; ")
        # Before there was a `compliance`, the intact verdict was what a reader took for it.
        yield ("compliance", name), _Verdict(condition.get("compliance") or condition["verdict"], unmet)
    if state := results.get("marpol_27"):
        yield ("intact", "The worst state of MARPOL 27"), _Verdict(state["verdict"], _unmet(state))
    for condition in rows(results, "limits", "conditions"):
        yield ("within_limit", condition["name"]), _Verdict(condition["status"], "; ".join(rows(condition, "outside")))


def _damage(results: Data) -> _Found:
    if not (damage := (results.get("damage") or {}).get("result")):
        return
    yield ("damage", "All rules"), _Verdict(damage["verdict"])
    for rule in rows(damage, "rules"):
        # By its id, since a later version may word its title differently.
        name = rule["rule"].replace("_", " ").upper() or "Listed cases"
        yield ("damage", name), _Verdict(rule["verdict"], " ".join(rows(rule, "reasons")[:2]))
        for condition in rule["conditions"]:
            yield (
                ("damage", f"{name}: {condition['name']}"),
                _Verdict(condition["verdict"], condition.get("reason", "")),
            )


def _subdivision(results: Data) -> _Found:
    if not (index := results.get("subdivision")):
        return
    attained, required = index.get("attained_index"), index.get("required_index")
    figures = "" if attained is None or required is None else f"A = {attained:.3f}, R = {required:.3f}."
    yield ("subdivision", "The ship"), _Verdict(index["verdict"], f"{figures} {_unmet(index)}".strip())
    for check in rows(index, "conditions"):
        yield ("subdivision", f"Minimum GM: {check['condition']['name']}"), _Verdict(check["status"], _unmet(check))


def _annexes(results: Data) -> _Found:
    for place, report in enumerate(rows(results, "inclinings"), 1):
        verdict = (report.get("result") or {}).get("verdict", "not_evaluated")
        yield ("inclining", f"Report {place}"), _Verdict(verdict, _unmet(report))
    for condition in rows(results, "second_generation", "conditions"):
        for mode in rows(condition, "modes"):
            where = f"{condition['name']}: {mode['id'].replace('_', ' ')}"
            yield ("second_generation", where), _Verdict(mode["status"], mode.get("note", ""))


def _verdicts(results: Data) -> dict[tuple[str, str], _Verdict]:
    return dict(found for read in (_conditions, _damage, _subdivision, _annexes) for found in read(results))


def _gravity(was: str, now: str) -> Gravity | None:
    if was == now or (was in SILENT and now not in (*FAILING, *UNJUDGED)):
        return None
    if now in FAILING:
        return "unsafe"
    return "open" if now in (*UNJUDGED, ABSENT) and was not in (*FAILING, *UNJUDGED) else "other"


def _reversed(issued: Data, recalculated: Data) -> Iterator[VerdictChange]:
    before, after, nothing = _verdicts(issued), _verdicts(recalculated), _Verdict(ABSENT)
    for place in before | after:
        was, now = before.get(place, nothing), after.get(place, nothing)
        if gravity := _gravity(was.status, now.status):
            yield VerdictChange(gravity, *place, was.status, now.status, now.detail)


def _limit_at(curves: Data, point: Data) -> Data:
    """The envelope at the draught and trim of `point`, read between the draughts as a master would."""
    line = sorted((p for p in curves["points"] if _same(p["trim"], point["trim"])), key=lambda p: p["draught"])
    if here := next((p for p in line if _same(p["draught"], point["draught"])), None):
        return dict(here["envelope"])
    beside = [p for p in line if p["draught"] < point["draught"]][-1:]
    beside += [p for p in line if p["draught"] > point["draught"]][:1]
    if len(beside) < 2:
        return {"status": ABSENT}
    draughts, ends = [p["draught"] for p in beside], [p["envelope"] for p in beside]
    if bounded := [end for end in ends if end["status"] != "no_limit"]:
        if lacking := [end for end in bounded if end["status"] != "found"]:
            return dict(lacking[0])
        limits = [bounded[0]["max_kg"], bounded[-1]["max_kg"]]
        return {**bounded[0], "max_kg": float(np.interp(point["draught"], draughts, limits))}
    return dict(ends[0])


def _same(first: float | None, second: float | None) -> bool:
    return first == second if first is None or second is None else abs(first - second) < 1e-4


def _stricter(was: Data, now: Data) -> tuple[Gravity, float, str | float, str | float] | None:
    """With by how much, so that the worst can be found."""
    if was["status"] not in ("found", "no_limit"):
        return None
    highest = "no_limit" if was.get("max_kg") is None else was["max_kg"]
    if now["status"] not in ("found", "no_limit"):
        return "unsafe" if now["status"] in FAILING else "open", np.inf, highest, now["status"]
    if now.get("max_kg") is not None:
        fall = np.inf if was.get("max_kg") is None else was["max_kg"] - now["max_kg"]
        if fall > LIMIT_MOVED:
            return "unsafe", fall, highest, now["max_kg"]
    if (rise := (now.get("min_kg") or 0.0) - (was.get("min_kg") or 0.0)) > LIMIT_MOVED:
        return "unsafe", rise, was.get("min_kg") or 0.0, now["min_kg"]
    return None


def _successors(curves: Data, recalculated: Data) -> list[Data]:
    """A later version may group the conditions differently."""
    return [
        new
        for new in rows(recalculated, "limits", "curves")
        if new.get("basis") == curves.get("basis") or set(rows(new, "conditions")) & set(rows(curves, "conditions"))
    ] or [{"points": []}]


def _fallen_limits(issued: Data, recalculated: Data) -> Iterator[VerdictChange]:
    """For each printed set of curves, the worst point of each gravity."""
    for curves in rows(issued, "limits", "curves"):
        moved = [
            (found, place)
            for new in _successors(curves, recalculated)
            for place, point in enumerate(curves["points"])
            if (found := _stricter(point["envelope"], _limit_at(new, point)))
        ]
        for gravity in GRAVITIES:
            if alike := [one for one in moved if one[0][0] == gravity]:
                (_, _, was, now), place = max(alike, key=lambda one: one[0][1])
                point = curves["points"][place]
                trim = "any trim" if point["trim"] is None else f"trim {point['trim']:.2f} m"
                where = ", ".join(filter(None, (curves.get("basis"), f"Draught {point['draught']:.2f} m", trim)))
                what = "Stricter" if gravity == "unsafe" else "No longer found"
                detail = f"{what} at {len({one[1] for one in alike})} of {len(curves['points'])} printed points."
                yield VerdictChange(gravity, "limit", where, was, now, detail)


def verdict_changes(issued: Data, recalculated: Data) -> list[VerdictChange]:
    """The worst first. A limit that has only become easier is no change of verdict."""
    found = [*_reversed(issued, recalculated), *_fallen_limits(issued, recalculated)]
    return sorted(found, key=lambda change: (GRAVITIES.index(change.gravity), list(SUBJECTS).index(change.subject)))

"""The figures of a booklet that the tolerances speak of, read from its results as plain data.

No result class is used here, so results that an earlier version froze stay readable. What they lack is passed over.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from calc_engine.review import tolerances as allow
from calc_engine.review.tolerances import Tolerance

Data = Mapping[str, Any]
Quantities = Mapping[str, tuple[str, Tolerance | None]]


@dataclass(frozen=True)
class Figure:
    """Without a tolerance it is a word, such as a verdict, and must be the same."""

    group: str
    quantity: str
    where: str
    value: Any
    tolerance: Tolerance | None


HYDROSTATICS: Quantities = {
    "displacement": ("Displacement", allow.MASS),
    "moment_to_trim_cm": ("Moment to trim 1 cm", allow.MOMENT_TO_TRIM),
    "lcb": ("LCB", allow.LONGITUDINAL),
    "lcf": ("LCF", allow.LONGITUDINAL),
    "km_longitudinal": ("KML", allow.LONGITUDINAL),
    "kb": ("KB", allow.VERTICAL),
    "km_transverse": ("KMT", allow.VERTICAL),
    "tcb": ("TCB", allow.TRANSVERSE),
}
CENTRES: Quantities = {
    "lcg": ("LCG", allow.LONGITUDINAL),
    "vcg": ("VCG", allow.VERTICAL),
    "tcg": ("TCG", allow.TRANSVERSE),
    "free_surface_moment": ("Free-surface moment", allow.MOMENT),
}
COMPARTMENT: Quantities = {"volume": ("Volume", allow.VOLUME), "level": ("Level", allow.LEVEL), **CENTRES}
FLOODING: Quantities = {"downflooding_angle": ("Downflooding angle", allow.FLOODING_ANGLE)}
VERDICT: Quantities = {"verdict": ("Verdict", None)}
AT_REST: Quantities = {"heel": ("Equilibrium angle", allow.EQUILIBRIUM_ANGLE), "status": ("Afloat", None), **VERDICT}
DRAUGHTS: Quantities = dict.fromkeys(("draught_aft", "draught_mid", "draught_fwd"), ("Draught", allow.DRAUGHT_OR_GM))
CONDITION: Quantities = {
    "displacement": ("Displacement", allow.MASS),
    **CENTRES,
    **DRAUGHTS,
    "gm_fluid": ("GM", allow.DRAUGHT_OR_GM),
    "compliance": ("Compliance", None),
    **AT_REST,
}
CURVE: Quantities = {"gz": ("GZ", allow.LEVER_OR_FREEBOARD), "area": ("Area under GZ", allow.AREA)}
OPENING: Quantities = {"freeboard": ("Height of an opening", allow.LEVER_OR_FREEBOARD)}
INDEX: Quantities = {"required_index": ("R", allow.INDEX), "attained_index": ("A", allow.INDEX), **VERDICT}
LIMIT: Quantities = {"max_kg": ("Limiting KG", allow.DRAUGHT_OR_GM), "status": ("Kind of limit", None)}


def rows(data: Data | None, *path: str) -> list[Any]:
    """The list at the end of `path`, or an empty one."""
    found: Any = data
    for key in path:
        found = (found or {}).get(key)
    return list(found or ())


def _read(group: str, where: str, row: Data, quantities: Quantities) -> Iterator[Figure]:
    for key, (title, tolerance) in quantities.items():
        if key in row:
            end = f", {key.removeprefix('draught_')}" if key in DRAUGHTS else ""
            yield Figure(group, title, where + end, row[key], tolerance)


def _waterline(row: Data) -> str:
    return f"Draught {round(row['draught'], 3) + 0.0:.3f}, trim {round(row['trim'], 3) + 0.0:.3f}"


def _hull(results: Data) -> Iterator[Figure]:
    for row in rows(results, "hydrostatics", "rows"):
        yield from _read("Hull", _waterline(row), row, HYDROSTATICS)
    for row in rows(results, "cross_curves", "rows"):
        yield from _read("Hull", _waterline(row), row, FLOODING)
        for heel, lever in zip(results["cross_curves"]["heels"], row["kn"], strict=True):
            yield Figure("Hull", "KN", f"{_waterline(row)}, {heel:g}°", lever, allow.CROSS_CURVE)


def _compartments(results: Data) -> Iterator[Figure]:
    for space in rows(results, "tanks", "spaces"):
        yield from _read("Compartments", space["name"], space, COMPARTMENT)
    for table in rows(results, "tanks", "soundings"):
        for row in table["rows"]:
            where = f"{table['name']}, " + ("full" if row is table["rows"][-1] else f"{row['sounding']:.3f} m")
            yield from _read("Compartments", where, row, COMPARTMENT)


def _curve(group: str, where: str, result: Data) -> Iterator[Figure]:
    for point in rows(result, "gz"):
        yield from _read(group, f"{where}, {point['heel']:g}°", point, CURVE)
    for criterion in rows(result, "criteria"):
        yield from _read(group, f"{where}, {criterion['id']}", criterion, {"status": ("Criteria", None)})


def _condition(condition: Data, where: str) -> Iterator[Figure]:
    yield from _read("Conditions", where, condition, CONDITION)
    yield from _curve("Conditions", where, condition)
    for side in rows(condition, "sides"):
        yield from _read("Conditions", f"{where}, to {side['side']}", side, FLOODING)
    for opening in rows(condition, "openings"):
        yield from _read("Conditions", f"{where}, {opening['name']}", opening, OPENING)
    for stage in rows(condition, "stages"):
        yield from _condition(stage, f"{where}: {stage['name']}")


def _limits(results: Data) -> Iterator[Figure]:
    for curves in rows(results, "limits", "curves"):
        for point in curves["points"]:
            where = ", ".join(filter(None, (_waterline(point), curves.get("basis"))))
            yield from _read("Limits", where, point["envelope"], LIMIT)
    for condition in rows(results, "limits", "conditions"):
        yield from _read("Limits", condition["name"], condition["point"]["envelope"], LIMIT)
        yield from _read("Limits", condition["name"], condition, {"status": ("Verdict", None)})


def _damage(results: Data) -> Iterator[Figure]:
    damage = (results.get("damage") or {}).get("result") or {}
    yield from _read("Damage", "All cases", damage, VERDICT)
    for plan, rule in zip(rows(damage, "plan", "rules"), rows(damage, "rules"), strict=True):
        for condition in rule["conditions"]:
            for case, outcome in zip(plan["cases"], condition["outcomes"], strict=True):
                where = f"{case['name']} in {condition['name']} ({rule['rule']})"
                yield from _read("Damage", where, outcome or {}, AT_REST)


def _subdivision(results: Data) -> Iterator[Figure]:
    index = results.get("subdivision") or {}
    yield from _read("Subdivision", "The index", index, INDEX)
    for criterion in rows(index, "criteria"):
        yield from _read("Subdivision", criterion["id"], criterion, {"status": ("Criteria", None)})
    for place, calculation in enumerate(rows(index, "calculations"), 1):
        for draught, partial in enumerate(calculation["partial_indices"], 1):
            yield Figure("Subdivision", "Partial index", f"Trim {place}, draught {draught}", partial, allow.INDEX)


def figures(results: Data) -> Iterator[Figure]:
    yield from _hull(results)
    yield from _compartments(results)
    for condition in rows(results, "conditions"):
        yield from _condition(condition, condition["name"])
    yield from _limits(results)
    yield from _damage(results)
    yield from _subdivision(results)

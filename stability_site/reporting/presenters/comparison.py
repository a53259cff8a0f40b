"""Several conditions side by side."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from calc_engine.calculate import ConditionResult
from calc_engine.calculate.rounded_tables import mass_decimals
from stability_site.reporting.blocks import Block, Cell, Chart, Column, Kind, Row, Series, Table
from stability_site.reporting.formatting import status
from stability_site.reporting.presenters import stability
from stability_site.reporting.presenters.condition import summary_table

Figure = tuple[str, str, int, Kind, Callable[[ConditionResult], float | None]]


def _least_flooding_angle(result: ConditionResult) -> float | None:
    return min((side.downflooding_angle for side in result.sides if side.downflooding_angle is not None), default=None)


def _figures(decimals: int) -> list[Figure]:
    return [
        ("Displacement", "t", decimals, "number", lambda result: result.displacement),
        ("Deadweight", "t", decimals, "number", lambda result: result.deadweight),
        ("Draught at AP", "m", 3, "number", lambda result: result.draught_aft),
        ("Draught at FP", "m", 3, "number", lambda result: result.draught_fwd),
        ("Trim", "m", 3, "trim", lambda result: result.trim),
        ("Heel", "°", 2, "heel", lambda result: result.heel),
        ("LCG", "m", 3, "number", lambda result: result.lcg),
        ("TCG", "m", 3, "transverse", lambda result: result.tcg),
        ("KG, solid", "m", 3, "number", lambda result: result.vcg),
        ("Free-surface correction", "m", 3, "number", lambda result: result.free_surface_correction),
        ("GM, corrected", "m", 3, "number", lambda result: result.gm_fluid),
        ("Least downflooding angle", "°", 1, "number", _least_flooding_angle),
    ]


def _table(id: str, title: str, results: Sequence[ConditionResult], rows: Sequence[Row]) -> Table:
    names = [result.name for result in results] + ["Change"] * (len(results) == 2)
    return Table(id, [Column("", kind="text"), Column("Unit", kind="text"), *map(Column, names)], rows, title)


def _row(label: str, unit: str, values: Sequence[float | None], decimals: int, kind: Kind = "number") -> Row:
    if len(values) == 2:
        values = [*values, None if values[0] is None or values[1] is None else values[1] - values[0]]
    return [label, unit, *(Cell(value, decimals=decimals, kind=kind) for value in values)]


def _chart(results: Sequence[ConditionResult]) -> Chart:
    curves = [Series(result.name, *stability.towards(result.curve, result.side)) for result in results if result.curve]
    widest = max(
        (stability.towards(result.curve, result.side) for result in results), key=lambda c: max(c[1], default=0)
    )
    chart = stability.gz_chart(*widest, series=curves, height=85, note="Each towards the side that she lists.")
    return replace(chart, series=curves, x=replace(chart.x, title="Heel", limits=None))


def _criteria(results: Sequence[ConditionResult]) -> Iterator[Row]:
    by_id = [{criterion.id: criterion for criterion in result.criteria} for result in results]
    for key, criterion in {key: criterion for found in by_id for key, criterion in found.items()}.items():
        own = [found.get(key) for found in by_id]
        decimals = max(stability.criterion_decimals(each) for each in own if each)
        values = [each.actual if each else None for each in own]
        row = list(_row(stability.criterion_title(criterion), criterion.unit, values, decimals))
        for place, each in enumerate(own, 2):
            if each and each.actual is None:
                row[place] = Cell(None, note=status(each.status)[1])
            elif each and each.status == "fail":
                row[place] = Cell(each.actual, decimals=decimals, strong=True, note="\N{BALLOT X} Fail")
        yield row


def _differing(amounts: Sequence[dict[str, float]], unit: str, decimals: int) -> Iterator[Row]:
    for name in dict.fromkeys(name for found in amounts for name in found):
        values = [found.get(name, 0.0) for found in amounts]
        if max(values) - min(values) > 1e-9:
            yield _row(name, unit, values, decimals)


def _masses(result: ConditionResult) -> dict[str, float]:
    masses: dict[str, float] = {}
    for weight in result.weights:
        masses[weight.name] = masses.get(weight.name, 0.0) + weight.mass
    return masses


def comparison_blocks(results: Sequence[ConditionResult]) -> list[Block]:
    decimals = mass_decimals(max(result.displacement for result in results))
    figures: list[Row] = []
    for label, unit, places, kind, read in _figures(decimals):
        figures.append(_row(label, unit, list(map(read, results)), places, kind))
    tanks = list(_differing([{tank.name: tank.percent for tank in result.tanks} for result in results], "%", 1))
    weights = list(_differing(list(map(_masses, results)), "t", decimals))
    tables = [
        _table("criteria", "Criteria: attained values", results, list(_criteria(results))),
        _table("tanks", "Tanks whose filling differs", results, tanks),
        _table("weights", "Weights whose mass differs", results, weights),
    ]
    chart = [_chart(results)] if any(result.curve for result in results) else []
    return [
        summary_table(results),
        _table("figures", "Main figures", results, figures),
        *chart,
        *(table for table in tables if table.rows),
    ]

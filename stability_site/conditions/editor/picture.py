"""The ship and her liquids, at rest or held at a heel."""

from contextlib import suppress
from dataclasses import replace
from urllib.parse import quote

from calc_engine.errors import NoEquilibriumError
from calc_engine.model import Condition
from calc_engine.rules.intact.assessment import load_with_allowances
from calc_engine.ship import Ship
from calc_engine.statics.loading import Loading
from calc_engine.statics.stability import Stability
from stability_site.reporting import drawings, formatting, web
from stability_site.reporting.blocks import Drawing, Paragraph


def _liveliest(loading: Loading) -> str:
    """The slack tank that is most worth a look."""
    slack = [tank for tank in loading.tanks if 0 < tank.contents.fraction < 1 or tank.rule == "brimming"]
    return max(slack, key=lambda tank: tank.upright_moment(0.0)).name if slack else ""


def _bare(width: float, *shown: Drawing) -> str:
    return web.render([replace(drawing, legend=(), note="") for drawing in shown], width=width)


def picture(ship: Ship, condition: Condition, heel: float | None, tank: str, profile: bool) -> dict[str, str | float]:
    """A section through `tank` at `heel`, or without one at rest; and if asked for, the profile and plan at rest."""
    loading = load_with_allowances(ship, condition)
    tank = tank if tank in ship.tanks else ""
    scene = drawings.Scene(
        ship,
        {each.name: 100 * each.contents.fraction for each in loading.tanks},
        selected=[tank] if tank else [],
        links={name: f"#{quote(name)}" for name in ship.tanks},
        windage=condition.windage,
        points={"G": loading.total.centre},
    )
    found: dict[str, str | float] = {"caption": ""}
    try:
        stability = Stability(loading)
        if profile:
            with suppress(NoEquilibriumError):
                scene = replace(scene, waterplane=stability.equilibrium.waterplane)
        position = stability.equilibrium if heel is None else stability.curve.position(heel)
    except NoEquilibriumError as error:
        found["section"] = web.render([Paragraph(error.reason, small=True)])
    else:
        through = tank or _liveliest(loading)
        x = ship.tanks[through].solid.centroid[0] if through else None
        fractions = loading.fractions_at(position.heel, position.waterplane.trim_angle)
        fillings = {name: 100 * fraction for name, fraction in fractions.items()}
        held = replace(scene, fillings=fillings, waterplane=position.waterplane, selected=[], openings=())
        held = replace(held, piping=any(each.sharing for each in loading.tanks if each.name == through))
        lever = formatting.number(-position.gz if position.heel < 0 else position.gz, 3)
        found |= {
            "section": _bare(140, drawings.section(held, x, height=36)),
            "heel": position.heel,
            "caption": f"{formatting.heel(position.heel, 1, '°')} · {'at rest' if heel is None else f'GZ {lever} m'}",
        }
    if not profile:
        return found
    plans = [drawings.plan(scene, height=23)] if ship.tanks else []
    return found | {"profile": _bare(290, drawings.profile(scene, height=23 if plans else 46), *plans)}

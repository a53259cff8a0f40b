"""Call each compiled function once."""

from calc_engine.geometry.booleans import box_mesh
from calc_engine.geometry.kernel import OVERBOARD
from calc_engine.geometry.solid import Forest, Solid
from calc_engine.statics.curve import Curve
from calc_engine.statics.floating import Floating, PipedLiquid
from calc_engine.statics.network import Link, Network
from calc_engine.statics.quick_look import exercise_outline


def exercise_kernel() -> None:
    box = Solid(box_mesh((0, 10), (-2, 2), (0, 2)))
    box.filled(10.0)
    box.transfer_moments(10.0, [10.0])
    floating = Floating(Forest([box]), [(box, 1.0)], 1.0, 40.0, (5.0, 0.0, 1.0))
    curve = Curve(floating, like=Curve(floating))
    curve.gz(10.0)
    curve.area(0.0, 10.0)
    curve.maximum(0.0, 10.0)
    curve.falls_to(0.0, 0.0, 10.0)
    exercise_outline(floating)


def exercise_piping() -> None:
    """Joined and overflowing tanks have the solver compiled a second time."""
    box = Solid(box_mesh((0, 10), (-2, 2), (0, 2)))
    hopper = PipedLiquid(Network(("",), (box,), (1.0,), (Link(0, OVERBOARD, (5.0, 2.0, 2.0)),)), (10.0,), 1.0)
    hopper.network.settled(hopper.volumes)
    Curve(Floating(Forest([box]), [(box, 1.0)], 1.0, 30.0, (5.0, 0.0, 1.0), piped=[hopper]))

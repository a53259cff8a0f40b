"""The deck edge that counts, and the one that is proposed from the hull."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from calc_engine.ship import build_ship
from calc_engine.ship.deck_edge import low_stretches, proposal
from stability_site.vessels.access import VesselAPIView
from stability_site.vessels.api.vessels import TAGS
from stability_site.vessels.storage.snapshots import snapshot_of


def _points(help_text: str) -> serializers.ListField:
    return serializers.ListField(child=serializers.ListField(child=serializers.FloatField()), help_text=help_text)


class LowStretchSerializer(serializers.Serializer):
    aft = serializers.FloatField()
    forward = serializers.FloatField()
    z = serializers.FloatField(help_text="Its lowest height.")


class DeckEdgeSerializer(serializers.Serializer):
    entered = serializers.BooleanField(help_text="If false, the edge is found from the hull.")
    points = _points("Those that count, on both sides, each as x, y and z.")
    proposal = _points("The edge found from the hull. To adopt it, PUT it to `sections/deck_edge/`.")
    low_stretches = LowStretchSerializer(many=True, help_text="Where `points` lie well below the moulded depth.")


class DeckEdgeView(VesselAPIView):
    @extend_schema(summary="Read the deck edge, and the one proposed", responses=DeckEdgeSerializer, tags=TAGS)
    def get(self, request: Request, vessel_id: int) -> Response:
        ship = build_ship(snapshot_of(self.vessel))
        edge: dict[str, Any] = {
            "entered": bool(ship.vessel.deck_edge),
            "points": ship.deck_edge.round(3).tolist(),
            "proposal": proposal(ship.found_deck_lines),
            "low_stretches": low_stretches(ship.deck_lines, ship.vessel.depth),
        }
        return Response(DeckEdgeSerializer(edge).data)

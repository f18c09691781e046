"""What graph analysis decides, against brute force."""

from fractions import Fraction

import numpy as np
from hypothesis import given

import ssg_core as ssg
from ssg_core.solving.graph_analysis import analyse_graph

from ...support import brute
from ...support.games import games


def decided(game):
    analysis = analyse_graph(game.arena)
    return {game.ids[v]: Fraction(str(analysis.rest.sink_value(v))) for v in np.flatnonzero(analysis.nodes).tolist()}


@given(games())
def test_a_node_that_is_decided_has_its_true_value(document):
    assert decided(ssg.from_dict(document)).items() <= brute.values(document).items()


def test_a_node_that_reaches_no_gain_is_worth_0_only_if_no_sink_is_negative():
    def game(loss):
        nodes = [
            {"id": "doomed", "type": "random", "to": ["loss", "doomed"]},
            {"id": "sure", "type": "max", "to": ["sure", "win"]},
            {"id": "loss", "type": "sink", "value": loss},
            {"id": "win", "type": "sink", "value": 1},
        ]
        return ssg.from_dict({"nodes": nodes})

    assert decided(game(0)) == {"doomed": 0, "sure": 1, "loss": 0, "win": 1}
    assert decided(game(-1)) == {"loss": -1, "win": 1}

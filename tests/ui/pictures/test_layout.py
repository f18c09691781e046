import subprocess
import sys

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from ssg_ui.pictures.layout import _assignment, layout


@pytest.mark.parametrize("seed", range(30))
def test_the_assignment_of_cells_costs_as_little_as_scipys(seed):
    chance = np.random.default_rng(seed)
    cost = chance.integers(0, 20, (1 + seed // 2, 1 + seed // 2 + seed % 5)).astype(float)
    chosen = _assignment(cost)
    assert len(set(chosen)) == len(cost)
    assert cost[np.arange(len(cost)), chosen].sum() == cost[linear_sum_assignment(cost)].sum()


def test_a_path_lies_flat_and_ends_in_its_sink():
    points = layout(frozenset((i, i + 1) for i in range(7)), (False,) * 7 + (True,))
    assert points[0, 0] < 0.2 and points[7, 0] > 0.8


def test_a_graph_is_drawn_without_scipy_and_networkx():
    code = (
        "import sys; sys.modules.update(scipy=None, networkx=None)\n"
        "import ssg_core as ssg; from ssg_ui.frames.still import draw_game; draw_game(ssg.sample('dice-race'))"
    )
    subprocess.run([sys.executable, "-c", code], check=True)

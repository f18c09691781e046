"""What a format cannot hold is refused, and what was assumed is said."""

import pytest

import ssg_core as ssg

SINKS = [{"id": "win", "type": "sink", "value": 1}, {"id": "lose", "type": "sink", "value": 0}]


def coins(*chances):
    nodes = [{"id": f"r{i}", "type": "random", "to": to} for i, to in enumerate(chances)]
    return ssg.from_dict({"nodes": nodes + SINKS})


@pytest.mark.parametrize("to", [{"win": "1/3", "lose": "2/3"}, {"win": "2/3", "lose": "1/3"}])
def test_an_unfair_coin_is_not_saved_as_ssg(tmp_path, to):
    with pytest.raises(ssg.Declined, match='"r1" is not a fair coin'):
        ssg.save(coins(["win", "lose"], to), tmp_path / "game.ssg")
    assert not (tmp_path / "game.ssg").exists()


@pytest.mark.parametrize(("count", "named"), [(1, '"r0" were'), (3, '"r0" and of 2 more were')])
def test_rescaled_coins_are_counted(count, named):
    (warning,) = coins(*({"win": "0.333", "lose": "0.333", f"r{i}": "0.333"} for i in range(count))).warnings
    assert named in warning


def test_a_game_without_a_start_is_shown_from_its_first_node():
    assert coins(["win", "lose"]).start_node == 0

"""`ssg solve --quiet` prints the answer alone."""

import pytest

from ...core.formats.test_prism import LAB, TRA

COIN = "node,type,to,probability,value\ncoin,random,win,1/4\ncoin,random,lose,3/4\nwin,sink,,,1\nlose,sink,,,0"


@pytest.mark.parametrize(("options", "answer"), [([], "1/4\n"), (["--float"], "0.25\n")])
def test_a_game_without_a_start_gives_its_first_node_and_says_so(cli, tmp_path, options, answer):
    (tmp_path / "coin.csv").write_text(COIN)
    outcome = cli("solve", tmp_path / "coin.csv", "--quiet", *options)
    assert outcome.out == answer and '"coin"' in outcome.err


def test_each_property_gets_one_line(cli, tmp_path):
    props = '<<1>> Pmax=? [ G !"won" ]\nS=? [ "won" ]\n<<1>> P>1/4 [ F "won" ]'
    for suffix, text in {".tra": TRA, ".lab": LAB, ".props": props}.items():
        (tmp_path / f"m{suffix}").write_text(text)
    assert cli("solve", tmp_path / "m.tra", tmp_path / "m.props", "--quiet").out == "3/4\nnull\nfalse\n"

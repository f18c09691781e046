"""The server makes no request to the internet."""

from streamlit import net_util
from streamlit.web.server import server_util

from ssg_ui.screens import internals


def test_a_foreign_origin_sets_off_no_look_up(monkeypatch):
    asked = []
    monkeypatch.setattr(net_util, "get_internal_ip", lambda: "127.0.0.1")
    monkeypatch.setattr(net_util, "get_external_ip", lambda: asked.append("the internet"))
    assert not server_util.is_url_from_allowed_origins("http://elsewhere.invalid") and len(asked) == 1
    internals.stay_offline()
    assert not server_util.is_url_from_allowed_origins("http://elsewhere.invalid") and len(asked) == 1

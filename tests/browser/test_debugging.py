"""Breakpoints, the inspector, the recursion and checking someone's output."""

from playwright.sync_api import expect

import ssg_core as ssg
from ssg_ui.samples import sample

from ..core.checking.mistakes import planted, steps_of
from ..support.machine import write_json
from ..support.server import serving


def test_a_breakpoint_stops_where_a_node_is_the_pivot(home):
    home.open_sample("Seven coins")
    step = next(step.number for step in sample("seven-coins").begin().steps() if step.pivot == "r4")
    home.tool("Run to a breakpoint")
    home.choose("Stop where the node", "r4")
    home.idle()
    home.press("Run forwards")
    home.sees("Stopped: r4 is the pivot.")
    home.at_step(step)


def test_a_node_shows_its_equation_and_is_found_by_name(home):
    home.node("r3").click()
    details = home.player.locator(".detail")
    expect(details).to_contain_text("0.01×0 + 0.09×1 + 0.9×0.1 = 0.18")
    home.page.get_by_label("Find a node").fill("m")
    home.page.keyboard.press("Enter")
    expect(details).to_contain_text("m is in the forcing set of r3")


def test_the_recursion_is_stepped_into_over_and_out_of_at_k_60(home, tmp_path):
    ssg.save(ssg.generate("ladder", random=60), tmp_path / "g.json")
    home.upload(tmp_path / "g.json")
    home.shows("ladder-60")
    home.choose("Algorithm", "Bland pivot, recursive (Algorithm 5)")
    home.shows("Algorithm 5")
    home.press("Step into", "Step into", "Step into")
    expect(home.narration).to_contain_text("Call 2 takes")
    expect(home.picture("calls")).to_contain_text("call 2:")
    home.press("Step over")
    expect(home.narration).to_contain_text("Back in call 2.")
    home.press("Step out")
    expect(home.narration).to_contain_text("Back in call 1")


def test_a_fault_planted_in_a_trace_is_found(home, tmp_path):
    trace = ssg.Trace(sample("seven-coins").begin()).to_dict()
    trace["steps"][4]["random_values"]["r2"] = "1/7"
    dialog = home.tool("Check a trace or a solution")
    home.upload(write_json(tmp_path / "mine.json", trace), within=dialog)
    home.sees("The traces differ at step 4, field random_values[r2]: you have 1/7")
    expect(dialog.get_by_role("row", name="≠ random_values")).to_contain_text("r2: 1/7")
    home.press("Open this step in the player")
    home.shows("Seven coins")
    home.at_step(4)


def test_a_false_solution_names_its_node(home, tmp_path):
    claim = ssg.solve(sample("figure-2").game).to_dict() | {"min_strategy": {"m": "r3"}}
    home.upload(write_json(tmp_path / "claim.json", claim), within=home.tool("Check a trace or a solution"))
    home.sees('The certificate fails: "m"')


def test_a_saved_trace_opens_as_the_same_run(home, tmp_path):
    home.open_sample("Switchboard")
    home.tool("Export a file", "Share")
    home.page.get_by_text("The trace", exact=True).click()
    home.sees("switchboard.trace.json")
    (tmp_path / "saved.json").write_bytes(home.download("Download"))
    home.page.evaluate("sessionStorage.clear()")
    home.page.reload()
    home.shows("Figure 2")
    home.upload(tmp_path / "saved.json")
    home.shows("Switchboard · Ludwig")
    home.sees("step 0 of 6")


def test_a_failure_of_ssg_test_opens_marked_from_the_command_and_from_upload_and_survives_a_reload(visit, tmp_path):
    result = ssg.check(steps_of(planted("G[t] is taken to stop")))
    later = ssg.check(steps_of(planted("the pivot moves one place")))
    with serving(tmp_path, write_json(tmp_path / "failure.json", result.to_trace())) as address:
        tab = visit(address)
        tab.sees("you have 1 and we have 0")
        expect(tab.picture("main")).to_contain_text("yours 1")
        tab.upload(write_json(tmp_path / "later.json", later.to_trace()))
        for _ in ("uploaded", "reloaded"):
            tab.sees("At step 1, field order")
            tab.at_step(1)
            expect(tab.picture("main").locator(".s-ring")).to_have_count(1)
            tab.idle()
            tab.page.reload()

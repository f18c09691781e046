"""The static site: built by the installed wheel, and served by `python -m http.server` under a sub-path."""

import json
import os
import re
import shutil
import subprocess
import sys
import zlib
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import ssg_core as ssg
from ssg_core.formats import WRITERS, dumps
from ssg_ui.lessons import all_lessons

from ..core.checking.mistakes import SOURCE, planted
from ..support.machine import ROOT, cases, needs_corpus, require
from ..support.server import serving
from .tab import Tab
from .test_building import draw_figure_2_reload_and_solve
from .test_editing import SENTENCE, edit, says
from .test_learning import ANSWERS, RIGHT
from .test_problems import MATRIX, PARITY

PATH = "/courses/game%20theory/"
MARKUP = "<img src=x onerror=alert(1)></script>"
DICE = (
    "node,type,to,probability,value\nyou,max,dice\nyou,max,safe\ndice,random,win,2/5\ndice,random,lose,3/5\n"
    "safe,sink,,,0.3\nwin,sink,,,1\nlose,sink,,,0\n"
)
OWN_LESSON = """+++
title = "Our own dice"
game = "../games/week 1.json"
try = "Look."
question = "What is you worth?"
answer = "value you"
+++
There are $k!$ orders.
"""


class SiteTab(Tab):
    def idle(self):
        expect(self.page.locator("body")).to_have_attribute("data-python", "idle")

    def choose(self, label, text):
        self.page.get_by_role("combobox", name=label).select_option(label=text)

    def command(self, name, menu="Tools"):
        self.page.locator("summary", has_text=menu).click()
        self.press(name)

    def send(self, name, content):
        data = content.encode() if isinstance(content, str) else content
        self.page.locator("input[type=file]").set_input_files({"name": name, "mimeType": "", "buffer": data})

    def export(self, what):
        self.tool("Export a file", "Share")
        self.choose("What to save", what)
        return self.download("Download")

    def write(self, code):
        self.page.locator(".CodeMirror").click()
        self.page.keyboard.press("ControlOrMeta+a")
        self.page.keyboard.insert_text(code)

    def code(self):
        return self.download("Download").decode()


@pytest.fixture(scope="module")
def folder(installed, tmp_path_factory):
    require(shutil.which("npm"), "npm")
    folder = tmp_path_factory.mktemp("lecturer")
    (folder / "games").mkdir()
    (folder / "lessons").mkdir()
    game = ssg.loads(DICE).to_dict() | {"name": MARKUP, "description": MARKUP}
    (folder / "games" / "week 1.json").write_text(json.dumps(game))
    (folder / "lessons" / "99 ours.md").write_text(OWN_LESSON)
    command = [installed / "bin" / "ssg", "site", "www/courses/game theory", "--lessons", "lessons", "--games", "games"]
    subprocess.run(command, cwd=folder, env=os.environ | {"PYTHONPATH": str(installed)}, check=True)
    return folder


@pytest.fixture(scope="module")
def site(folder):
    command = [sys.executable, "-u", "-m", "http.server", "--bind", "127.0.0.1", "--directory", "www"]
    with serving(folder, command=command, ours=False) as address:
        yield address + PATH
    assert all(path.startswith(PATH) and code in ("200", "304") for path, code in requests(folder))


def requests(folder):
    return re.findall(r'"GET (\S+) HTTP/1.1" (\d+)', (folder / "server.log").read_text())


@pytest.fixture
def enter(visit, site):
    return lambda where="", **options: SiteTab(visit(site + where, only=site, **options).page)


def test_figure_2_steps_before_python_has_loaded_and_is_edited_after(enter, site):
    tab, held = enter("icon.svg"), []
    tab.page.context.route("**/worker.js", lambda route: held.append(route), times=1)
    tab.page.goto(site)
    tab.has_order("r3", "r1", "r2")
    expect(tab.page.get_by_role("progressbar")).to_be_visible()
    assert tab.answer()["r1"] == "23/50"
    tab.open_sample("Dice or safety")
    tab.open_sample("Figure 2 of the paper")
    tab.press("Next")
    tab.has_order("r1", "r3", "r2")
    held[0].continue_()
    expect(tab.button("Edit half")).to_be_visible()
    tab.at_step(1)
    tab.page.context.route("**/worker.js", lambda route: held.append(route), times=1)
    tab.page.reload()
    tab.has_order("r1", "r3", "r2")
    held[1].continue_()
    edit(tab, "half", "1/4")
    says(tab, SENTENCE)
    tab.page.reload()
    says(tab, SENTENCE)
    tab.at_step(1)


def test_every_algorithm_and_tool_works(enter):
    tab = enter()
    for title in tab.page.get_by_role("combobox", name="Algorithm").locator("option").all_inner_texts()[::-1]:
        tab.choose("Algorithm", title)
        tab.shows(title)
        tab.press("Last")
        expect(tab.page.get_by_role("table", name="Solution")).to_contain_text("0.46")
    tab.open_sample("Dice or safety")
    tab.open_sample("Figure 2 of the paper")
    tab.tool("Run to a breakpoint")
    tab.choose("Stop where the node", "M")
    tab.press("Run forwards")
    tab.sees('only a random node is the pivot, and "M" is not one')
    tab.choose("Stop where the node", "r3")
    tab.press("Run forwards")
    tab.at_step(1)
    tab.tool("Set the start").get_by_label("Starting order").fill("r2, r1, r3")
    tab.press("Restart")
    tab.has_order("r2", "r1", "r3")
    tab.tool("Map of orders").locator(".world [data-node]").last.click()
    expect(tab.page.get_by_role("dialog")).to_be_hidden()
    tab.tool("Pivot rule").get_by_label("Rule").select_option("largest")
    tab.press("Run with this rule")
    tab.answer()
    assert json.loads(tab.export("The trace"))["start"]["rule"] == "largest"
    assert b"class Player" in tab.export("The run as a page that plays offline")
    tab.press("First")
    tab.view("Predict")
    tab.sees("Click every player node")


def test_a_game_comes_in_and_goes_out_in_every_format(enter):
    tab = enter()
    tab.send("dice.csv", DICE.replace("you", MARKUP).replace(",", ";").replace("safe", "sûr").encode("cp1252"))
    tab.shows("dice")
    assert tab.answer().items() >= {("dice", "2/5"), ("sûr", "3/10")}
    expect(tab.page.locator("img")).to_have_count(0)
    game = ssg.sample("figure-2")
    for suffix in [suffix for suffix in WRITERS if suffix not in (".ssg", ".prism")]:
        tab.open_sample("Dice or safety")
        tab.send(f"mine{suffix}", dumps(game, suffix))
        expect(tab.node("r3")).to_be_visible()
        assert dict(ssg.loads(tab.export(f"The game: {suffix}")).nodes) == dict(game.nodes)


def test_a_problem_is_asked_its_question(enter):
    tab = enter()
    tab.send("customers.csv", MATRIX)
    tab.press("Open the model")
    tab.sees("Choose at least one state")
    tab.page.get_by_label("loyal").check()
    tab.press("Open the model")
    tab.shows("customers")
    assert tab.answer() == {"trial": "20/51", "active": "32/51", "loyal": "1", "gone": "0"}
    mill = "state,action,next,reward\nhome,stay,home,1\nhome,go,mill,-5\nmill,run,mill,2"
    for name, question, worth in (("patient", "Discounted reward", "13"), ("endless", "Mean payoff", "2")):
        tab.send(f"{name}.csv", mill)
        tab.choose("Question", question)
        tab.press("Open the model")
        tab.shows(name)
        assert tab.answer()["home"] == worth
    tab.send("duel.pg", PARITY)
    tab.shows("duel")
    assert list(tab.answer().values()) == ["even", "even", "even", "odd", "odd"]


def test_what_cannot_be_opened_says_why_and_what_to_do(enter):
    tab = enter("#games")
    tab.send("coin.prism", "mdp\nmodule m s : [0..1]; [] s=0 -> (s'=1); endmodule\n")
    tab.sees(re.compile("coin.prism: this is a PRISM model. That needs the full app.*scripts/run.py"))
    tab.send("big.json", dumps(ssg.generate("random", max=3000, min=3000, random=5), ".json"))
    tab.sees("The site opens games of up to 5,000 nodes")
    tab.press("Paste one")
    tab.page.get_by_role("textbox").fill(DICE.replace("3/5", "1/5"))
    tab.press("Open the pasted game", "Fix it in the builder", "Make these sum to 1", "Run this game")
    assert tab.answer()["you"] == "2/3"
    game = ssg.generate("random", max=150, min=150, random=200)
    tab.send("wide.json", dumps(game, ".json"))
    tab.press("Show only the answer")
    tab.sees("Certified")
    assert json.loads(tab.export("The solution"))["values"] == ssg.solve(game).to_dict()["values"]


def test_a_game_is_drawn(enter):
    draw_figure_2_reload_and_solve(enter("#build"))


def test_the_course_can_be_finished_with_the_lecturers_own_lesson_and_game(enter, folder):
    tab, lessons = enter("#learn"), all_lessons(folder / "lessons")[0]
    for lesson in lessons:
        answer = (ANSWERS | {"99 ours": "0.4"}).get(lesson.name, lesson.answer)
        expect(tab.page.get_by_role("heading", name=lesson.title, exact=True)).to_be_visible()
        expect(tab.page.locator(".world [data-node], .dots circle").first).to_be_visible()
        form = tab.page.locator("form")
        if callable(answer):
            answer(tab)
        elif form.get_by_role("textbox").count():
            form.get_by_role("textbox").fill("7")
            tab.press("Check my answer")
            tab.sees("Not yet.")
            form.get_by_role("textbox").fill(answer)
        else:
            form.get_by_label(answer, exact=True).check()
        tab.press("Check my answer")
        tab.sees(RIGHT)
        expect(tab.page.locator("main")).not_to_contain_text(re.compile(r"[\x01-\x08]"))
        if lesson is not lessons[-1]:
            tab.press("Go on to the next lesson")
    expect(tab.page.locator(".prose math")).to_have_text("k!")
    tab.page.reload()
    tab.sees("You have finished the course")
    tab.go_to("Games")
    tab.press(f"Step through {MARKUP}")
    assert tab.answer()["you"] == "2/5"


def test_the_lab_finds_a_planted_mistake_and_opens_it_in_the_player(enter):
    tab = enter("#code")
    tab.press("Test")
    tab.sees("NotImplementedError: write forcing_sets")
    expect(tab.page.locator(".CodeMirror .faulty")).to_have_count(1)
    tab.write(planted("the pivot moves one place"))
    tab.press("Test")
    tab.sees("yours: ")
    expect(tab.page.locator(".verdict .error")).to_contain_text("order")
    tab.press("Open it on the whole page")
    expect(tab.page.locator(".notices")).to_contain_text("order")
    expect(tab.picture("main")).to_be_visible()
    tab.page.go_back()
    tab.sees("yours: ")
    tab.write(SOURCE)
    tab.press("Test")
    expect(tab.page.locator(".verdict .success")).to_contain_text("200", timeout=240_000)


def test_an_endless_loop_is_stopped_and_code_survives_a_reload_and_a_second_tab(enter, site):
    tab, endless = enter("#code"), "print('here')\nwhile True: pass"
    tab.press("A pivot rule")
    tab.write(endless)
    tab.press("Test")
    tab.sees("Starting")
    tab.press("Stop")
    tab.sees("Stopped.")
    tab.page.reload()
    assert tab.code() == endless
    other, rule = SiteTab(tab.page.context.new_page()), "def rule(step): return step.order[-1]"
    other.page.goto(f"{site}#code")
    other.press("A pivot rule")
    other.write(rule)
    other.page.close()
    tab.sees("step.order[-1]")
    tab.press("Test")
    expect(tab.page.locator(".verdict .error")).to_contain_text("constrained")
    tab.write("def rule(step) return")
    tab.press("Test")
    tab.sees("SyntaxError")


def test_links_pass_between_the_site_and_the_app(enter, home, visit, address):
    home.open_sample("Seven coins")
    home.press("Next", "Next")
    home.at_step(2)
    rows, link = home.rows(), home.tool("Link to this step", "Share").locator("code").inner_text()
    tab = enter(link[link.index("?") :])
    tab.at_step(2)
    assert tab.rows() == rows
    tab.press("Next")
    link = tab.tool("Link to this step", "Share").get_by_role("textbox").input_value()
    back = visit(f"{address}/{link[link.index('?') :]}")
    back.at_step(3)
    tab.press("Close")
    assert back.rows() == tab.rows()
    stored = (ROOT / "tests" / "stored" / "v1" / "link.txt").read_text().strip()
    tab.page.goto(f"{tab.page.url}?g={stored[:-9]}")
    tab.sees("damaged or cut short")


# The page's own calls, to the worker that it uses: open a file, and export its run.
_TRACES = """async (files) => {
  const worker = new Worker(new URL("worker.js", document.querySelector("script[src]").src), { type: "module" });
  worker.postMessage(JSON.parse(document.getElementById("catalog").textContent).python);
  const call = (method, ...given) => new Promise((resolve, reject) => {
    worker.onmessage = ({ data: { answer, failed } }) => {
      const { result, refusal = failed } = JSON.parse(answer ?? "{}");
      if (refusal) reject(new Error(refusal));
      else if (answer) resolve(result);
    };
    worker.postMessage([method, JSON.stringify(given)]);
  });
  const traces = [];
  for (const file of files) {
    await call("upload", { "case.json": btoa(file) });
    await call("confirm", false);
    const { run, view } = (await call("reply", "home", null)).reply;
    const request = { run, view, step: 0, phase: null, fractions: false, want: [], action: ["last"] };
    while (!(await call("reply", "home", { ...request, id: String(Math.random()) })).reply.done);
    await call("dialog", "Export a file");
    traces.push(JSON.parse(atob((await call("submit", { file: "The trace" }, "")).file[1])));
  }
  return traces;
}"""


def traces_in(tab, runs):
    return tab.page.evaluate(_TRACES, [json.dumps(run) for run in runs])


@needs_corpus
def test_the_reference_runs_have_their_steps_in_the_browser(enter):
    runs = [case | {"algorithm": name} for name in ("pivot", "ludwig") for case in cases(f"cases/{name}_runs.jsonl")]
    traces = traces_in(enter(), [{key: run[key] for key in ("game", "algorithm", "start")} for run in runs])
    for run, trace in zip(runs, traces, strict=True):
        for ours, theirs in zip(trace["steps"], run["steps"], strict=True):
            for members in (*ours.get("forcing_sets", {}).values(), *theirs.get("forcing_sets", {}).values()):
                members.sort()
            assert {key: ours[key] for key in theirs} == theirs


def test_a_seed_gives_every_algorithm_the_same_run_in_the_browser(enter):
    game = ssg.generate("random", max=25, min=25, random=5, seed=3)
    ours = [ssg.trace(game, name, seed=7).to_dict() for name in ssg.ALGORITHMS]
    runs = [{"game": game.to_dict(), "algorithm": name, "start": {"seed": 7}} for name in ssg.ALGORITHMS]
    assert [trace["steps"] for trace in traces_in(enter(), runs)] == [trace["steps"] for trace in ours]


def test_a_visit_loads_only_what_it_needs_and_the_second_comes_from_the_cache(playwright, chromium, site, folder):
    def sent_in_a_visit():
        before = len(requests(folder))
        # A private window has too small a cache, and blocking requests would switch it off.
        with playwright.chromium.launch_persistent_context(folder / "profile", executable_path=chromium) as context:
            context.pages[0].goto(site)
            SiteTab(context.pages[0]).idle()
        return {Path(path).name for path, code in requests(folder)[before:] if code != "304"}

    first = sent_in_a_visit()
    assert "flint.zip" in first and not first & {"vis.js", "openpyxl.zip", "codemirror.js", "temml.min.js"}
    assert not sent_in_a_visit()


def test_the_folder_is_small_and_has_the_licences(folder):
    files = [path for path in (folder / "www").rglob("*") if path.is_file()]
    assert sum(len(zlib.compress(path.read_bytes())) for path in files) <= 25e6
    licences = {path.stem.split("-")[0] for path in files if path.parent.name == "licences" and path.stat().st_size}
    wheels = {path.stem for path in files if path.suffix == ".zip"} - {"python_stdlib"}
    assert licences >= wheels | {"pyodide", "python", "vis", "marked", "temml", "codemirror"}


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_every_page_fits_a_phone_and_axe_finds_nothing_serious(enter, theme):
    tab = enter(viewport={"width": 390, "height": 844}, color_scheme=theme)
    pages = {"Step through": "Step 0", "Games": "Dice or safety", "Build": "Draw a game", "Learn": "Who moves"}
    for page, text in (pages | {"Code lab": "Write the code"}).items():
        tab.go_to(page)
        tab.sees(text)
        assert tab.page.evaluate("document.documentElement.scrollWidth <= innerWidth"), page
        faults = [f for f in Axe().run(tab.page).response["violations"] if f["impact"] in ("serious", "critical")]
        assert not [(fault["id"], node["html"], node["failureSummary"]) for fault in faults for node in fault["nodes"]]

"""What a tab has worked out goes to the browser and comes back."""

import pytest

import ssg_core as ssg
from ssg_core.experiments import measure, plan
from ssg_ui.samples import sample
from ssg_ui.server.downloads import downloads
from ssg_ui.server.jobs import Batch
from ssg_ui.server.results import Results
from ssg_ui.server.session import Session


@pytest.mark.parametrize("source", ["ladder", {"mine.json": ssg.sample("figure-2")}])
@pytest.mark.parametrize("done", [3, None])
def test_an_experiment_comes_back_with_its_tasks_and_does_not_run_by_itself(source, done):
    tasks = plan(source, [4, 3], ["ludwig", "pivot"], range(2), 7, ["first", "bland"])
    rows = [measure(task) for task in tasks[:done]]
    (results := Results()).restore(Results(Batch(tasks, rows, resume=False)).packed())
    batch = results.experiment
    assert (batch.tasks, batch.rows, batch.running, bool(batch.problem)) == (tasks, rows, False, done is not None)


def test_an_experiment_that_is_too_large_to_keep_says_so():
    tasks = plan({"large": ssg.generate("ruin", goal=4_000)}, [], ["auto"], range(1), 7)
    results = Results(Batch(tasks, resume=False))
    assert len(results.packed()) < 100 and results.too_large


@pytest.mark.parametrize("text", ["", "?", "AAAA", 3])
def test_what_is_damaged_is_refused(text):
    with pytest.raises(ssg.GameError, match="damaged"):
        Results().restore(text)


def test_no_two_downloads_have_one_name():
    names = [file.name for kinds in downloads(Session(sample("figure-2"))).values() for file in kinds.values()]
    assert len(names) == len(set(names)) > 15

import os
import sys

import pytest

from ssg_core.experiments.worker import Worker


def standing():
    yield os.getpriority(os.PRIO_PROCESS, 0), os.getsid(0), os.getpgrp()


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no sessions or groups of this kind")
def test_a_worker_gives_way_to_this_process_and_misses_its_ctrl_c():
    worker = Worker()
    try:
        ((niceness, session, group),) = worker.run(standing, (), lambda: None)
    finally:
        worker.kill()
    # In a session of its own, Linux would give it an equal share whatever its niceness.
    assert niceness >= 10 and session == os.getsid(0)
    assert group != os.getpgrp()

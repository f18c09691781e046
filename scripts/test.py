"""Runs the tests. `--quick` leaves out the browser and the slow ones, and the other arguments go to pytest."""

import os
import sys

from environment import ROOT, become, prepare

QUICK = ["--ignore", "tests/browser", "-m", "not slow"]

if __name__ == "__main__":
    prepare("test", "cluster", optional=("prism",))
    os.chdir(ROOT)
    arguments = [part for given in sys.argv[1:] for part in (QUICK if given == "--quick" else [given])]
    become("-m", "pytest", "--numprocesses", "2", "--dist", "loadfile", *arguments)

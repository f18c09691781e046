"""Measures how many planted faults the quick tests catch. See CONTRIBUTING.md."""

import os
import sys

from environment import ROOT, become, prepare

if __name__ == "__main__":
    prepare("test", "mutate")
    os.chdir(ROOT)
    become("-m", "tests.mutation", *sys.argv[1:])

"""Measures the performance targets. See docs/performance.md."""

import os
import sys

from environment import ROOT, become, prepare

if __name__ == "__main__":
    prepare("test", optional=("prism",))
    os.chdir(ROOT)
    become("-m", "benchmarks", *sys.argv[1:])

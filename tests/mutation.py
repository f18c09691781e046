"""Plants a sample of Cosmic Ray's mutations in a copy of a commit, one at a time, and runs the quick tests on each.

A place is in the sample if the hash of its line's text says so, so two commits share the mutants of the lines that
they share. Only the tests that reach the line are run, as the others cannot notice it.
"""

import argparse
import ast
import hashlib
import io
import os
import re
import signal
import subprocess
import sys
import tarfile
import tempfile
from collections import Counter, defaultdict
from pathlib import Path

import coverage
from cosmic_ray import plugins
from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code

FOLDERS = ["ssg_core", "ssg_ui/frames"]
PYTEST = [sys.executable, "-B", "-m", "pytest", "-q", "-p", "no:cacheprovider"]
QUICK = ["--ignore", "tests/browser", "-m", "not slow"]
SECONDS_FOR_A_MUTANT = 300


def digest(*parts):
    return int(hashlib.sha256(repr(parts).encode()).hexdigest(), 16)


def annotations(source):
    """The spans of the type annotations, which never run."""
    found = (getattr(node, key, None) for node in ast.walk(ast.parse(source)) for key in ("annotation", "returns"))
    return [((a.lineno, a.col_offset), (a.end_lineno, a.end_col_offset)) for a in found if a]


def mutants(source, one_in, seed):
    """The line and the mutated source, for one operator at each place of the sample."""
    operators = {
        name: kind() for name in plugins.operator_names() if not (kind := plugins.get_operator(name)).arguments()
    }
    nodes, lines, skipped = list(ast_nodes(get_ast(source))), source.splitlines(), annotations(source)
    places = defaultdict(list)
    for name, operator in sorted(operators.items()):
        starts = (start for node in nodes for start, _ in operator.mutation_positions(node))
        for occurrence, start in enumerate(starts):
            places[start].append((name, occurrence))
    for (line, column), options in sorted(places.items()):
        text = lines[line - 1]
        drawn = digest(seed, text.strip(), len(text) - column)
        if text == "@kernel":  # Without it a loop is only slower, and no test measures time.
            continue
        if drawn % one_in == 0 and not any(start <= (line, column) < end for start, end in skipped):
            name, occurrence = options[drawn // one_in % len(options)]
            yield line, mutate_code(source, operators[name], occurrence)


def tests_by_line():
    """For each file and line, the tests that run it. A line that runs on import has the test called ""."""
    options = [*(f"--cov={folder}" for folder in FOLDERS), "--cov-context=test", "--cov-report="]
    report = subprocess.run([*PYTEST, *QUICK, *options], stdout=subprocess.PIPE, text=True).stdout
    failing = set(re.findall(r"(?m)^(?:FAILED|ERROR) ([^\s\[]+)", report))  # They would seem to catch everything.
    print(report.splitlines()[-1], *(f"Left out, as it fails already: {test}" for test in failing), sep="\n")
    data = coverage.CoverageData()
    data.read()
    return {
        Path(file).relative_to(Path.cwd()): {
            line: {context.rpartition("|")[0].partition("[")[0] for context in contexts} - failing
            for line, contexts in data.contexts_by_lineno(file).items()
        }
        for file in data.measured_files()
    }


def is_caught(tests):
    """A mutant that hangs is caught too."""
    command, quiet = [*PYTEST, *QUICK, "-x", *tests], subprocess.DEVNULL
    with subprocess.Popen(command, stdout=quiet, stderr=quiet, process_group=0) as process:
        try:
            return process.wait(SECONDS_FOR_A_MUTANT) != 0
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            return True


def verdicts(one_in, seed, folders):
    reaching = tests_by_line()
    for path in sorted(path for folder in folders for path in Path(folder).rglob("*.py")):
        source, by_line = path.read_text("utf-8"), reaching.get(path, {})
        for line, mutated in mutants(source, one_in, seed):
            tests = by_line.get(line, set())
            if "" in tests:
                tests = set().union(*by_line.values()) - {""} or {"tests"}
            path.write_text(mutated, "utf-8")
            nearest = sorted(tests, key=lambda test: (path.parent.name not in test, test))
            verdict = "not reached" if not tests else "caught" if is_caught(nearest) else "survived"
            path.write_text(source, "utf-8")
            print(f"{verdict:11} {path}:{line}")
            if verdict != "caught":
                print(
                    *(
                        f"  {sign} {text.splitlines()[line - 1].strip()}"
                        for sign, text in zip("-+", (source, mutated), strict=True)
                    ),
                    sep="\n",
                )
            sys.stdout.flush()
            yield verdict


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit", nargs="?", default="HEAD")
    parser.add_argument("--one-in", type=int, default=50, metavar="N", help="the share of the places (default: 50)")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", nargs="+", default=FOLDERS, metavar="FOLDER", help="mutate only these")
    arguments = parser.parse_args()
    archive = subprocess.check_output(["git", "archive", arguments.commit])
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder)
        os.chdir(folder)
        os.environ["PYTHONPATH"] = folder
        os.environ.pop("SSG_CORPUS", None)
        counts = Counter(verdicts(arguments.one_in, arguments.seed, arguments.only))
    print(f"{counts['caught']} of {counts.total()} caught, {counts['caught'] / counts.total():.0%}: {dict(counts)}")


if __name__ == "__main__":
    main()

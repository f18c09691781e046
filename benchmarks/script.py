"""What a competent user would write instead of `ssg solve`: Hoffman–Karp in floats, for a file of the benchmark.

It is a whole script, and imports nothing of the project.
"""

import sys

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import spsolve

MAX, MIN, RANDOM, SINK = range(4)


def hoffman_karp(kind: NDArray, first: NDArray, head: NDArray, p: NDArray, payoff: NDArray) -> NDArray:
    """For stopping games whose players have one or two arcs. MIN's reply starts from her last one."""
    size, tail = len(kind), np.repeat(np.arange(len(kind)), np.diff(first))
    chance, players = kind[tail] == RANDOM, np.flatnonzero(kind <= MIN)
    fixed = sparse.eye_array(size) - sparse.csr_array((p[chance], (tail[chance], head[chance])), (size, size))
    choice, other = head[first[players]], head[first[players + 1] - 1]
    while True:
        x = spsolve(fixed - sparse.csr_array((np.ones(len(players)), (players, choice)), (size, size)), payoff)
        gain = x[other] - x[choice]
        switch = (kind[players] == MIN) & (gain < -1e-12)
        if not switch.any():
            switch = (kind[players] == MAX) & (gain > 1e-12)
        if not switch.any():
            return x
        choice, other = np.where(switch, other, choice), np.where(switch, choice, other)


def main(path: str) -> None:
    with open(path, encoding="utf-8") as file:
        nodes = [fields for fields in map(str.split, file) if len(fields) == 4 and fields[0].isdigit()]
    kind = np.array([{"max": MAX, "min": MIN, "ave": RANDOM, "ter": SINK}[word[:3]] for *_, word in nodes])
    number = {name: node for node, (name, *_) in enumerate(nodes)}
    head = np.array([number[to] for _, *arcs, word in nodes if not word.startswith("ter") for to in arcs])
    first = np.append(0, np.cumsum(2 * (kind != SINK)))
    payoff = np.array([float(word == "terminal1") for *_, word in nodes])
    for name, value in zip(number, hoffman_karp(kind, first, head, np.full(len(head), 0.5), payoff), strict=True):
        print(name, value)


if __name__ == "__main__":
    main(sys.argv[1])

"""What a competent user would write instead of `ssg solve TABLE --discount G --float`: policy iteration with scipy.

It is a whole script, and imports nothing of the project. Every state must have the same actions.
"""

import csv
import sys

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import spsolve


def policy_iteration(moves: sparse.csr_array, rewards: NDArray, discount: float) -> NDArray:
    """`moves` has a row for each entry of `rewards[state][action]`."""
    size, count = rewards.shape
    states, policy = np.arange(size), rewards.argmax(axis=1)
    while True:
        chain = moves[states * count + policy]
        x = spsolve((sparse.eye_array(size) - discount * chain).tocsc(), rewards[states, policy])
        q = rewards + discount * (moves @ x).reshape(size, count)
        better = q.max(axis=1) > q[states, policy] + 1e-12
        if not better.any():
            return x
        policy = np.where(better, q.argmax(axis=1), policy)


def read(path: str) -> tuple[list[str], sparse.csr_array, NDArray]:
    with open(path, encoding="utf-8") as file:
        _, *rows = csv.reader(file)
    state, action, target, p, reward = zip(*rows, strict=True)
    states, actions = ({name: at for at, name in enumerate(dict.fromkeys(column))} for column in (state, action))
    row = np.array([states[s] * len(actions) + actions[a] for s, a in zip(state, action, strict=True)])
    chances, column = np.array(p, float), [states[name] for name in target]
    rewards = np.bincount(row, chances * np.array(reward, float)).reshape(len(states), -1)
    return list(states), sparse.csr_array((chances, (row, column)), (rewards.size, len(states))), rewards


if __name__ == "__main__":
    names, moves, rewards = read(sys.argv[1])
    for name, value in zip(names, policy_iteration(moves, rewards, float(sys.argv[2])), strict=True):
        print(name, value)

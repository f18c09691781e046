"""Each reduction against brute force over strategies, and each certificate against wrong answers."""

import json
import math
import pickle
from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np
import pytest
from flint import fmpq

import ssg_core as ssg
from ssg_core.reductions import certificates, problem
from ssg_core.reductions.evaluation import RewardChain
from ssg_core.reductions.model import objects

from . import models

SEEDS = range(60)
SIGNED = (0, 0, 1, -1, 3, -7, "1/1000", 1000)


def game_for(states, question, **more):
    return ssg.from_dict({"problem": {"question": question, "states": states, **more}})


def case(question, seed):
    """The states, the game, and what a chain is worth."""
    states = models.random_states(
        seed, chance=question != "parity", **{"rewards": SIGNED} if question in ("discount", "mean-payoff") else {}
    )
    goal = [] if question == "total-reward" and seed % 3 == 0 else [len(states) - 1]
    names, discount = {states[state]["id"] for state in goal}, ("0", "1/2", "999/1000")[seed % 3]
    worth = {
        "target": partial(models.reach, goal=names),
        "discount": partial(models.discounted, discount=Fraction(discount)),
        "mean-payoff": models.mean,
        "total-reward": partial(models.total, goal=names, must_arrive=False),
        "reward-to-goal": partial(models.total, goal=names, must_arrive=True),
        "parity": partial(models.even_wins, priority={state["id"]: state["priority"] for state in states}),
    }
    return states, game_for(states, question, goal=goal, discount=discount), worth[question]


def answers_of(solution):
    return {name: answer == "even" if isinstance(answer, str) else answer for name, answer in solution.answers.items()}


QUESTIONS = ["target", "discount", "mean-payoff", "total-reward", "reward-to-goal", "parity"]


@pytest.mark.parametrize("question", QUESTIONS)
def test_answers_and_both_strategies_are_those_of_brute_force(question):
    for seed in SEEDS:
        states, game, worth = case(question, seed)
        solution, expected = ssg.solve(game), models.best(states, worth)
        assert solution.certified and answers_of(solution) == expected and not solution.note, seed
        for player in ("max", "min"):
            own = {
                s["id"]: solution.actions[s["id"]]
                for s in states
                if s["type"] == player and s["id"] in solution.actions
            }
            assert models.best(states, worth, own) == expected, (seed, player)


@pytest.mark.parametrize("question", QUESTIONS)
def test_the_pivot_algorithm_and_floats_give_the_same_answers(question):
    for seed in range(15):
        game = case(question, seed)[1]
        exact, floats = ssg.solve(game), ssg.solve(game, exact=False)
        assert ssg.solve(game, "pivot", seed=seed).answers == exact.answers
        assert answers_of(floats) == pytest.approx({name: float(x) for name, x in answers_of(exact).items()}, abs=1e-9)
        assert not floats.certified and not any(isinstance(x, Fraction) for x in floats.answers.values())


@pytest.mark.parametrize("steps", [0, 1, 2, 5])
def test_the_first_steps_earn_what_backward_induction_says(steps):
    for seed in range(25):
        states = models.random_states(seed)
        solution = ssg.solve(game_for(states, "first-steps", steps=steps))
        assert solution.certified and solution.answers == models.first_steps(states, steps)


def test_next_is_one_step_that_pays_for_entering_the_goal():
    for seed in range(25):
        states = models.random_states(seed)
        solution = ssg.solve(game_for(states, "next", goal=[1]))
        for action in (action for state in states for action in state["actions"]):
            action["reward"] = action["to"].get("s1", "0")
        assert solution.answers == models.first_steps(states, 1)


def test_a_horizon_too_long_to_unfold_is_refused_before_it_is_built():
    with pytest.raises(ssg.GameError, match="unfolded for 100,000,000 steps"):
        game_for(PATIENT, "first-steps", steps=10**8)


STAY, BUILD = {"name": "stay", "reward": 1, "to": "home"}, {"name": "build", "reward": -(10**9), "to": "mill"}
PATIENT = [
    {"id": "home", "type": "max", "actions": [STAY, BUILD]},
    {"id": "mill", "type": "max", "actions": [{"name": "run", "reward": "1.000001", "to": "mill"}]},
]


def test_the_discount_moves_nearer_until_the_mean_payoff_is_proven():
    solution = ssg.solve(game_for(PATIENT, "mean-payoff"))
    assert solution.result == Fraction("1.000001") and solution.actions["home"] == "build"
    assert solution.max_strategy["home"] == "home: build"


def test_a_large_model_says_so_if_its_game_was_not_near_enough(monkeypatch):
    monkeypatch.setattr(problem, "_SMALL", 0)
    solution = ssg.solve(game_for(PATIENT, "mean-payoff"))
    assert solution.result == Fraction("1.000001") and solution.actions["home"] == "build"
    assert solution.max_strategy["home"] == "home: stay" and "too far from 1" in solution.note


@pytest.mark.parametrize("question", QUESTIONS)
def test_a_certificate_passes_no_strategies_whose_own_answers_are_wrong(question):
    """Every pair of strategies is offered with what it really earns, which satisfies all the easy equations."""
    refused = 0
    for seed in range(40):
        states, game, worth = case(question, seed)
        asked, expected = game.problem, models.best(states, worth)
        model = asked.model
        draw = np.random.default_rng(seed)
        for _ in range(6):
            picks = [int(draw.integers(len(s["actions"]))) if s["actions"] else None for s in states]
            earned = worth(
                {s["id"]: None if at is None else s["actions"][at] for s, at in zip(states, picks, strict=True)}
            )
            actions = np.array([-1 if at is None else model.first_action[s] + at for s, at in enumerate(picks)])
            infinite = np.array([x == math.inf for x in earned.values()])
            values = objects([fmpq(0 if x == math.inf else str(Fraction(x))) for x in earned.values()])
            if question == "target":
                passed = certificates.probability(model, asked.goal, values, actions)
            elif question == "discount":
                passed = certificates.discounted(model, asked.discount, values, actions)
            elif question == "mean-payoff":
                passed = certificates.gain_and_bias(
                    model, values, RewardChain(model, actions).gain_and_bias()[1], actions
                )
            elif question == "parity":
                passed = certificates.parity(model, values == 1, actions)
            else:
                passed = certificates.total_reward(model, asked.goal, asked.must_arrive, values, infinite, actions)
            assert earned == expected or not passed, seed
            refused += not passed
    assert refused > 30


def test_a_fixed_point_that_is_too_high_fails_the_certificates():
    loop = [{"id": "a", "type": "max", "actions": [{"reward": "0", "to": "a"}]}, {"id": "b", "type": "max"}]
    asked = game_for(loop, "total-reward", goal=[1]).problem
    model, actions, never = asked.model, np.array([0, -1]), np.zeros(2, bool)
    assert not certificates.probability(model, asked.goal, objects([fmpq(1), fmpq(1)]), actions)
    assert not certificates.total_reward(model, asked.goal, False, objects([fmpq(1), fmpq(0)]), never, actions)
    assert not certificates.total_reward(model, asked.goal, False, objects([fmpq(0)] * 2), ~asked.goal, actions)
    assert not certificates.total_reward(model, asked.goal, True, objects([fmpq(0)] * 2), never, actions)


@pytest.mark.parametrize("question", QUESTIONS)
def test_a_problem_survives_json_and_pickle(question, tmp_path):
    game = case(question, 7)[1]
    ssg.save(game, tmp_path / "game.json")
    copies = ssg.load(tmp_path / "game.json"), ssg.from_dict(game.to_dict()), pickle.loads(pickle.dumps(game))
    for copy in copies:
        assert copy.to_dict() == game.to_dict() and ssg.solve(copy).answers == ssg.solve(game).answers
    assert ssg.verify(game, json.loads(json.dumps(ssg.solve(game).to_dict())))


@pytest.mark.parametrize("key", ["answers", "result"])
def test_verify_refuses_right_values_with_a_wrong_answer(key):
    game = game_for(PATIENT, "discount", discount="1/2")
    claim = ssg.solve(game).to_dict()
    assert ssg.verify(game, claim | {"result": "2.0"})
    verdict = ssg.verify(game, claim | {key: {"answers": claim["answers"] | {"home": "3"}, "result": "3"}[key]})
    assert not verdict and "is 2, not" in verdict.reason


def test_an_edited_game_no_longer_answers_the_problem():
    game = game_for(PATIENT, "discount", discount="1/2")
    document = game.to_dict()
    document["nodes"][-1]["value"] = "7"
    with pytest.warns(UserWarning, match="no longer"):
        edited = ssg.from_dict(document)
    for changed in (edited, replace(game, arena=edited.arena)):
        solution = ssg.solve(changed)
        assert not solution.answers and solution.result is None and "answers" not in solution.to_dict()


@pytest.mark.parametrize("damage", [{"question": "wealth"}, {"states": 3}, {"goal": [9]}, {"states": [{"id": "a"}]}])
def test_a_damaged_problem_is_named(damage):
    with pytest.raises(ssg.GameError, match='"problem"'):
        ssg.from_dict({"problem": {"question": "target", "goal": [0], "states": PATIENT} | damage})

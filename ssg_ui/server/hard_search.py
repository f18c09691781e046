"""The adversary's search as a job."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ssg_core.adversary import Best, Finding, Search, measured

from ..player.setup import Setup
from .child import in_child
from .jobs import Job

__all__ = ["HardSearch"]


class HardSearch(Job):
    """`curve` grows by the tries and the best score. Stop ends the climb, and the best game is still measured.

    A search that comes with its `finding` has ended already.
    """

    def __init__(self, search: Search, curve: Sequence[tuple[int, float]] = (), finding: Finding | None = None) -> None:
        super().__init__()
        self.search = search
        self.curve = list(curve)
        self.best: Best | None = None
        self.finding = finding
        self._enough = False
        self.running = finding is None
        if self.running:
            self.start()

    def stop(self) -> None:
        # One click can arrive twice while the page reruns, so a second stop must not mean more than the first.
        self._enough = True
        if self.best is None:
            self.abandon()

    def abandon(self) -> None:
        """Stop without measuring anything."""
        super().stop()

    def work(self) -> None:
        self.stage = "Preparing the search"
        for best in in_child(self.search.climb, (), lambda: self._enough or self.stopped()):
            self.best = best
            self.curve.append((best.tries, best.score))
            self.stage, self.progress = f"{best.tries:,} of {self.search.tries:,} tries", best.tries / self.search.tries
        if self.best is not None and not self.stopped():
            self.stage = "Running the best game exactly"
            for finding in in_child(_findings, (self.search, self.best), self.stopped):
                self.finding = finding

    def setup(self) -> Setup | None:
        """The best game so far, from the order that it was made for, and with the known Θ if there is one."""
        if self.finding:
            game = self.finding.game
        elif self.best:
            game = self.search.game(self.best)
        else:
            return None
        order = [name for name, node in game.nodes.items() if node.type == "random"]
        rule = {} if self.search.rule == "bland" else {"rule": self.search.rule}
        return Setup(game, "pivot", self.search.known_theta or 0, {"order": order, **rule})


def _findings(search: Search, best: Best) -> Iterator[Finding]:
    yield measured(search, best)

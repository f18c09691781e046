"""Scripted users who talk to the app as its player does. Each has a run of its own, and checks every frame."""

from __future__ import annotations

import asyncio
import json
import uuid
from multiprocessing.synchronize import Event
from pathlib import Path
from typing import Any

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

import ssg_core as ssg
from ssg_ui.player.links import PARAMETER, to_link
from ssg_ui.player.setup import Position, Setup

__all__ = ["SECONDS_A_STEP", "step_together"]

_AHEAD = 24
SECONDS_A_STEP = 1.6  # The player's speed 1×.


class _User:
    def __init__(self, game: ssg.Game, seed: int) -> None:
        self.query = f"{PARAMETER}={to_link(Setup(game, seed=seed), Position())}"
        self.orders = [step.order for step in ssg.trace(game, seed=seed)]
        self.held: set[int] = set()
        self.component = self.fragment = self.page = ""
        self.data: dict[str, Any] = {}

    async def ask(self, socket: ClientConnection, request: dict[str, Any] | None) -> None:
        message = BackMsg()
        rerun = message.rerun_script
        rerun.query_string, rerun.fragment_id, rerun.page_script_hash = self.query, self.fragment, self.page
        if request:
            rerun.widget_states.widgets.add(id=self.component, json_value=json.dumps({"request": request}))
        await socket.send(message.SerializeToString())
        while not self.read(ForwardMsg.FromString(await socket.recv(decode=False))):
            pass
        assert self.data["handled"] == (request and request["id"])
        for number, frame in self.data["frames"][0][1].items():
            assert frame["table"]["nodes"] == self.orders[int(number)], "a frame is not of this user's run"
            self.held.add(int(number))

    def read(self, message: ForwardMsg) -> bool:
        """Take what the player needs from a message, and tell whether it was the last of its rerun."""
        element = message.delta.new_element
        assert not element.HasField("exception"), element.exception.message
        self.page = message.navigation.page_script_hash or self.page
        if element.bidi_component.component_name == "ssg_player":
            self.component, self.fragment = element.bidi_component.id, message.delta.fragment_id
            self.data = json.loads(element.bidi_component.bytes)[0]
        return message.HasField("script_finished") and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN

    async def step(self, address: str, delay: float, done: Event) -> int:
        await asyncio.sleep(delay)
        async with connect(f"ws{address.removeprefix('http')}/_stcore/stream", max_size=None, proxy=None) as socket:
            await self.ask(socket, None)
            went, steps = self.data["goto"]["id"], 0
            while not done.is_set():
                steps, pace = steps + 1, asyncio.create_task(asyncio.sleep(SECONDS_A_STEP))
                step = steps % len(self.orders)
                missing = [n for n in range(step, min(step + _AHEAD + 1, len(self.orders))) if n not in self.held]
                if missing and missing[0] < step + _AHEAD / 2:
                    position = {"step": step, "phase": None, "fractions": False, "view": self.data["view"]}
                    request = {"id": uuid.uuid4().hex, "run": self.data["run"], "went": went, "want": missing}
                    await self.ask(socket, position | request)
                await pace
        return steps


def step_together(address: str, path: Path, users: int, ready: Event, done: Event) -> int:
    """The users arrive over ten seconds, and step until `done`. Returns the fewest steps that one of them took."""
    game = ssg.load(path)
    crowd = [_User(game, seed + 1) for seed in range(users)]

    async def together() -> int:
        asyncio.get_running_loop().call_later(10, ready.set)
        return min(await asyncio.gather(*(user.step(address, 10 * i / users, done) for i, user in enumerate(crowd))))

    try:
        return asyncio.run(together())
    finally:
        ready.set()

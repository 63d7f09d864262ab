"""Runs a job in this process, as the container's worker would, and keeps what it sends to the bot."""

import json
from dataclasses import dataclass, field
from pathlib import Path

from harness.jobs import run_job

# The bot adds these to every job. See src/sandbox/limits.ts.
LIMITS = {"outputKept": 64 * 1024, "outputKill": 1024 * 1024}


def catalogue(name):
    """One file of the bot's titles and wording, by id."""
    path = Path(__file__).parents[2] / "src" / "course" / "mistakes" / f"{name.replace('_', '-')}.json"
    return json.loads(path.read_text(encoding="utf-8"))


class Aborted(BaseException):
    """Raised where a container's worker would exit."""


@dataclass
class Result:
    """The channel that a job reports to, and afterwards what it reported."""

    events: list[dict] = field(default_factory=list)
    printed: bytes = b""
    ending: str = "finished"
    reply: object = None

    def report(self, event):
        if self.ending == "finished":
            # The round trip fails on anything that the real channel could not send.
            self.events.append(json.loads(json.dumps(event)))

    def ask(self):
        return self.reply

    def print(self, output):
        if self.ending == "finished":
            self.printed += output

    def abort(self, ending):
        if self.ending == "finished":
            self.ending = ending
        raise Aborted

    @property
    def output(self):
        return self.printed.decode("utf-8", "replace")

    @property
    def error(self):
        """The error that stopped the program, or None."""
        return next((event["error"] for event in self.all("error")), None)

    def all(self, name):
        return [event for event in self.events if event["event"] == name]

    def one(self, name):
        (event,) = self.all(name)
        return event


def job(kind, code, reply=None, **fields):
    """There is no time limit here, so code that never ends belongs in the tests that use a container."""
    result = Result(reply=reply)
    try:
        run_job({"kind": kind, "code": code, **LIMITS, **fields}, result)
    except Aborted:
        assert result.ending != "finished"
    return result


def run(code, stdin=""):
    return job("run", code, stdin=stdin)


def check(code, checks, setup="", fake_time=False):
    """`checks` is a list of checks, and each check is a list of its steps' source."""
    return job("check", code, checks=checks, setup=setup, fakeTime=fake_time)

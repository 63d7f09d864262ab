"""The bytes between the harness and the bot, whose side is src/sandbox/interpreter.ts.

In: a job, and then the reply if the job asks for one. Each is a line of JSON. A zero byte stops the job.
Out: two streams, the report and the printed output.
The report is a JSON text sequence (RFC 7464), in which a record cut short by a kill can be skipped.
"""

from _thread import RLock
from collections.abc import Callable
from json import JSONEncoder, loads
from typing import Literal, NoReturn

from harness.runtime.channel import FailedSteps, Json

Ending = Literal["finished", "memory", "output", "crashed"]

# The two streams may arrive in any order. This mark ends the output, so that the bot knows when it has all of it.
OUTPUT_END = b"\xff\x00dunder:end\x00\xfe"

STOP = b"\0"

_encode = JSONEncoder(separators=(",", ":")).encode


class WireChannel:
    def __init__(
        self,
        read_reply: Callable[[], str | bytes],
        write_report: Callable[[bytes], object],
        write_output: Callable[[bytes], object],
        exit_now: Callable[[], NoReturn],
    ) -> None:
        self._read_reply = read_reply
        self._write_report = write_report
        self._write_output = write_output
        self._exit_now = exit_now
        self._lock = RLock()
        self._reports = True

    def ready(self, greeting: str = "") -> None:
        self._write_report(greeting.encode() + b"\n")

    def start(self) -> None:
        """Until the bot has this, it may send the job to another container."""
        self._send(["start"])

    def report(self, event: Json) -> None:
        self._send(["event", event])

    def ask(self) -> FailedSteps | None:
        self._send(["ask"])
        reply: FailedSteps | None = loads(self._read_reply()) if self._reports else None
        return reply

    def print(self, output: bytes) -> None:
        self._write_output(output)

    def abort(self, ending: Literal["finished", "memory", "output"]) -> NoReturn:
        try:
            self.end(ending)
        finally:
            self._exit_now()

    def end(self, ending: Ending) -> None:
        if self._reports:
            self._write_output(OUTPUT_END)
            self._send(["end", ending])

    def stop_reporting(self) -> None:
        """A forked child calls this, because it may print but must not write a second report."""
        self._reports = False

    def _send(self, record: list[object]) -> None:
        if self._reports:
            data = b"\x1e" + _encode(record).encode() + b"\n"
            with self._lock:
                self._write_report(data)

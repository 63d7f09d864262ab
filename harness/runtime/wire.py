"""The bytes between the harness and the bot, whose side is src/sandbox/interpreter.ts.

In: a job, and then the reply if the job asks for one. Each is a line of JSON. A zero byte stops the job.
Out: two streams, the report and the printed output.
The report is a JSON text sequence (RFC 7464), in which a record cut short by a kill can be skipped.
"""

from _json import encode_basestring_ascii, make_encoder, make_scanner
from _thread import RLock
from collections.abc import Callable
from types import SimpleNamespace

from harness.light_typing import Any, Literal, NoReturn
from harness.runtime.channel import FailedSteps, Json

Ending = Literal["finished", "memory", "output", "crashed"]

# The two streams may arrive in any order. This mark ends the output, so that the bot knows when it has all of it.
OUTPUT_END = b"\xff\x00dunder:end\x00\xfe"

STOP = b"\0"


def _refuse(value: object) -> NoReturn:
    raise TypeError(f"{type(value).__name__} cannot be sent as JSON")


# These two do the work inside the `json` package. That package imports `re` and `enum`, which a right answer does not
# need, and which would add a fifth to its processor time.
_encode = make_encoder(None, _refuse, encode_basestring_ascii, None, ":", ",", False, False, True)
_DECODING: Any = SimpleNamespace(
    strict=True, object_hook=None, object_pairs_hook=None, parse_int=int, parse_float=float, parse_constant=float
)
_scan = make_scanner(_DECODING)


def to_json(value: object) -> str:
    return "".join(_encode(value, 0))


def from_json(line: str | bytes) -> Any:
    return _scan(line if isinstance(line, str) else line.decode(), 0)[0]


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
        reply: FailedSteps | None = from_json(self._read_reply()) if self._reports else None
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
            data = b"\x1e" + to_json(record).encode() + b"\n"
            with self._lock:
                self._write_report(data)

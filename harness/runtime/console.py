"""Standard input and output as the member's code sees them."""

import io
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from harness.light_typing import TYPE_CHECKING, NoReturn
from harness.runtime.channel import Channel

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer, WriteableBuffer


class WaitsForInput(BaseException):
    """Stops a program that asks for a line which the member has yet to type."""


class Console(io.RawIOBase):
    """Counts all that a job prints, and either forwards it or keeps it for `take`."""

    def __init__(self, channel: Channel, kept_bytes: int, kill_bytes: int) -> None:
        self._channel = channel
        # One byte past the limit tells the bot that the program printed more than the limit.
        self._kept_bytes = kept_bytes + 1
        self._kill_bytes = kill_bytes
        self._total = 0
        self._forward = False
        self._kept = bytearray()
        self.on_write: Callable[[bytes], None] | None = None
        self.on_wait: Callable[[], None] | None = None
        self.is_waiting = False

    def writable(self) -> bool:
        return True

    def close(self) -> None:
        """Stay open, although every discarded text wrapper tries to close the console."""

    def write(self, data: "ReadableBuffer") -> int:
        self._end_if_waiting()
        chunk = bytes(data)
        if self.on_write:
            self.on_write(chunk)
        if self._forward:
            if self._total < self._kept_bytes:
                self._channel.print(chunk[: self._kept_bytes - self._total])
        elif len(self._kept) < self._kept_bytes:
            self._kept += chunk[: self._kept_bytes - len(self._kept)]
        self._total += len(chunk)
        if self._total > self._kill_bytes:
            self._channel.abort("output")
        return len(chunk)

    def take(self) -> str:
        """Give what was printed, and not forwarded, since the last call."""
        text = self.peek()
        self._kept.clear()
        return text

    def peek(self) -> str:
        return self._kept.decode("utf-8", "replace")

    def wait_for_input(self) -> NoReturn:
        """Raise in place of ending the job at once, which would cost the embedded sandbox its interpreter."""
        self._end_if_waiting()
        self.is_waiting = True
        self._channel.report({"event": "waiting"})
        if self.on_wait:
            self.on_wait()
        raise WaitsForInput

    def _end_if_waiting(self) -> None:
        """A program that has caught `WaitsForInput` may neither print nor ask again."""
        if self.is_waiting:
            self._channel.abort("finished")

    @contextmanager
    def keeping(self) -> Iterator[None]:
        forward, self._forward = self._forward, False
        try:
            yield
        finally:
            self._forward = forward

    @contextmanager
    def attached(self, stdin: str = "", forward: bool = False, is_typed: bool = False) -> Iterator[None]:
        before = sys.stdin, sys.stdout, sys.stderr
        self._forward = forward
        given = io.BytesIO(stdin.encode("utf-8", "replace"))
        sys.stdin = io.TextIOWrapper(io.BufferedReader(_Keyboard(given, self)) if is_typed else given, encoding="utf-8")
        sys.stdout, sys.stderr = self._text_stream(), self._text_stream()
        try:
            yield
        finally:
            sys.stdin, sys.stdout, sys.stderr = before
            self._forward = False

    def _text_stream(self) -> io.TextIOWrapper:
        return io.TextIOWrapper(
            self,  # type: ignore[arg-type]
            encoding="utf-8",
            errors="backslashreplace",
            write_through=True,
        )


class _Keyboard(io.RawIOBase):
    """Gives one line at a time and echoes it, as a terminal does."""

    def __init__(self, typed: io.BytesIO, console: Console) -> None:
        self._typed = typed
        self._console = console

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "WriteableBuffer") -> int:
        room = memoryview(buffer)
        line = self._typed.readline(len(room))
        if not line:
            self._console.wait_for_input()
        room[: len(line)] = line
        return self._console.write(line)

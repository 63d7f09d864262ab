"""Stops a candidate that never ends or that fills the memory, and leaves the search running."""

import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from types import FrameType

from harness.light_typing import Any
from harness.runtime.module import FILENAME

SPARE_MEMORY_BYTES = 48 * 2**20
TIMER_SECONDS = 0.04
MOST_LINES = 50_000
# Pyodide has neither timers nor limits on resources.
_HAS_TIMER = sys.platform == "linux"

# It is called with a frame of the member's code and the name of a tracing event.
Watcher = Callable[[FrameType, str], None]


class Stopped(BaseException):
    """Raised inside a candidate that has run for long enough."""


class Limits:
    """A candidate may run a number of lines. A timer stops one that hangs within a line, or catches `Stopped`."""

    def __init__(self) -> None:
        # The lines that the latest run went through, in order.
        self.lines: list[int] = []
        self.is_stopped = False
        self._timer_ticks = 0
        # An import is slow once, and must not be left half done.
        self._imported = len(sys.modules)

    def start(self, most_lines: int | None, watcher: Watcher | None = None) -> None:
        """Without `most_lines`, the timer is the only limit and `lines` stays empty. That is much faster."""
        lines = self.lines = []
        self.is_stopped, self._timer_ticks = False, 0
        if most_lines is None and _HAS_TIMER:
            return
        limit = most_lines or MOST_LINES

        def trace(frame: FrameType, event: str, _: object) -> Any:
            if event == "call" and frame.f_code.co_filename != FILENAME:
                return None
            if watcher:
                watcher(frame, event)
            if event == "line":
                lines.append(frame.f_lineno)
                if len(lines) > limit:
                    self.is_stopped = True
                    raise Stopped
            return trace

        sys.settrace(trace)

    def stop(self) -> None:
        sys.settrace(None)

    @contextmanager
    def enforced(self) -> Iterator[None]:
        with ExitStack() as stack:
            if _HAS_TIMER:
                import signal

                stack.enter_context(_memory_limited())
                stack.callback(signal.signal, signal.SIGPROF, signal.signal(signal.SIGPROF, self._on_timer))
                signal.setitimer(signal.ITIMER_PROF, TIMER_SECONDS, TIMER_SECONDS)
                stack.callback(signal.setitimer, signal.ITIMER_PROF, 0)
            yield

    def _on_timer(self, _: int, frame: FrameType | None) -> None:
        self._timer_ticks = self._timer_ticks + 1 if self._imported == len(sys.modules) else 0
        self._imported = len(sys.modules)
        while frame and frame.f_code.co_filename != FILENAME:
            frame = frame.f_back
        if frame and self._timer_ticks > 1:
            self.is_stopped = True
            # The tracer raises again in the handler of a bare `except`, from where the exception gets out.
            frame.f_trace = _stop_again
            sys.settrace(lambda *_: None)
            raise Stopped


def _stop_again(frame: FrameType, event: str, _: object) -> Any:
    if event == "line":
        raise Stopped
    return _stop_again


@contextmanager
def _memory_limited() -> Iterator[None]:
    """Have Python raise `MemoryError` before the kernel ends the container."""
    import resource

    before = resource.getrlimit(resource.RLIMIT_AS)
    with open("/proc/self/statm") as sizes:
        used = int(sizes.read().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (used + SPARE_MEMORY_BYTES, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_AS, before)

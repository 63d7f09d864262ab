"""The limits of one job's search for mistakes: its time, its share of the report, and what it may not disturb."""

import gc
import os
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from importlib import import_module
from time import monotonic, process_time

from harness.runtime.channel import Channel, Json
from harness.runtime.console import Console

# Counted from the start of the job, so that slow code is not run again.
PROCESSOR_SECONDS = 2.0
MOST_FINDINGS = 100
PRINTED_BYTES = 64 * 1024


class LimitReached(BaseException):
    """Stops a second run of the member's code that has gone on for long enough."""


class Search:
    """Make it before the member's code runs for the first time."""

    def __init__(self, source: str, channel: Channel) -> None:
        self.source = source
        # What a second run prints is not the program's output, and does not count towards its limit.
        self.console = Console(channel, PRINTED_BYTES, sys.maxsize)
        # The seconds that the second run would have slept.
        self.slept = 0.0
        self.channel = channel
        self._deadline = process_time() + PROCESSOR_SECONDS
        # Reading the processor's clock is a system call, and that clock cannot run out before the wall clock does.
        self._wall_deadline = monotonic() + PROCESSOR_SECONDS
        self._findings = 0
        self._random_state = import_module("random").getstate() if "random" in source else None

    @contextmanager
    def started(self) -> Iterator["Search"]:
        """Tells the bot that the verdict rests on what it has by now, however the job goes on to end."""
        self.channel.report({"event": "observed"})
        with self.console.attached(), _descriptors_silenced(), self._sleep_skipped():
            try:
                yield self
            except (Exception, LimitReached) as error:
                self.note_rule_error(error)
            # An object that prints as it is collected must do so now, while nothing is heard.
            if "__del__" in self.source or "yield" in self.source:
                gc.collect()

    @property
    def is_over(self) -> bool:
        return self._findings >= MOST_FINDINGS or (
            monotonic() > self._wall_deadline and process_time() > self._deadline
        )

    def rewind_random(self) -> None:
        """Makes the next run draw the same random numbers as the first one did."""
        if self._random_state is not None:
            import_module("random").setstate(self._random_state)

    def report(self, finding: Json) -> None:
        self._findings += 1
        self.channel.report({"event": "finding", **finding})

    def note_rule_error(self, error: BaseException) -> None:
        """The bot ignores this event. The tests of the rules look for it."""
        place = error.__traceback__
        while place and place.tb_next:
            place = place.tb_next
        where = f"{place.tb_frame.f_code.co_filename}:{place.tb_lineno}" if place else ""
        self._findings += 1
        self.channel.report({"event": "rule-error", "error": f"{type(error).__name__} at {where}"})

    @contextmanager
    def _sleep_skipped(self) -> Iterator[None]:
        def sleep(seconds: float, /) -> None:
            # The real function refuses what is not a length of time.
            real(0 if isinstance(seconds, (int, float)) and seconds >= 0 else seconds)
            self.slept += seconds

        real = time.sleep
        vars(time)["sleep"] = sleep
        try:
            yield
        finally:
            vars(time)["sleep"] = real


@contextmanager
def _descriptors_silenced() -> Iterator[None]:
    """`os.system` and `os.write` print past the console, and would repeat their output in a second run."""
    with ExitStack() as stack:
        # The member's code may have closed a descriptor, or used them all up.
        with suppress(OSError):
            nowhere = os.open(os.devnull, os.O_WRONLY)
            stack.callback(os.close, nowhere)
            for descriptor in (1, 2):
                saved = os.dup(descriptor)
                stack.callback(os.close, saved)
                stack.callback(os.dup2, saved, descriptor)
                os.dup2(nowhere, descriptor)
        yield

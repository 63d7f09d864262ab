"""Stops a trial in which the edited code runs on and on."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

from harness.diagnoses.search import LimitReached
from harness.light_typing import Any
from harness.runtime.module import FILENAME

LINES_PER_TRIAL = 200_000


class LineLimit:
    """A number of the member's lines that may run."""

    def __init__(self, filename: str = FILENAME) -> None:
        self._filename = filename
        self._left = LINES_PER_TRIAL

    @contextmanager
    def enforced(self) -> Iterator[None]:
        sys.settrace(self._trace)
        try:
            yield
        finally:
            sys.settrace(None)
        if self._left < 0:
            raise LimitReached

    def _trace(self, frame: FrameType, event: str, argument: object) -> Any:
        if not frame.f_code.co_filename.endswith(self._filename):
            return None
        self._left -= 1
        if self._left < 0:
            raise LimitReached
        return self._trace

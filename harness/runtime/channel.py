"""What a job needs from the sandbox that it runs in."""

from harness.light_typing import Literal, NoReturn, Protocol

Json = dict[str, object]
# For each check, its first step that failed, or None if it passed.
FailedSteps = list[int | None]


class Channel(Protocol):
    def report(self, event: Json) -> None:
        """Send one event at once, so that it survives a kill."""

    def ask(self) -> FailedSteps | None:
        """Wait for the bot's reply to the events so far. A job asks once at most, and None means that it is done."""

    def print(self, output: bytes) -> None:
        """Send printed output at once."""

    def abort(self, ending: Literal["finished", "memory", "output"]) -> NoReturn:
        """End the job in a way that the member's code cannot catch."""

"""The text of code that does not compile, in a form that is safe to search."""

import re

from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.light_typing import NamedTuple

# An escaped quote starts no string, or each one in a string that never closes would start the search again.
_STRING_OR_COMMENT = r"""(?s)(?<!\\)(?:'''.*?'''|\"\"\".*?\"\"\"|'(?:\\.|[^\\'\n])*'|"(?:\\.|[^\\"\n])*")|#[^\n]*"""
BLOCK_KEYWORDS = "def|class|if|elif|else|for|while|try|except|finally|with"


class BrokenSource(NamedTuple):
    # Every line, without comments, and with the inside of each string blanked out.
    lines: list[str]
    # The line that Python blames.
    number: int
    message: str

    @property
    def text(self) -> str:
        return self.lines[self.number - 1]

    def match(self, pattern: str) -> re.Match[str] | None:
        """Searches the blamed line, without its indentation."""
        return re.search(pattern, self.text.strip())

    def indent(self, number: int) -> int:
        line = self.lines[number - 1].expandtabs(4)
        return len(line) - len(line.lstrip())

    def above(self, number: int) -> list[int]:
        """The numbers of the lines of code above this one, nearest first."""
        return [each for each in range(number - 1, 0, -1) if self.lines[each - 1].strip()]

    def below(self, number: int) -> list[int]:
        return [each for each in range(number + 1, len(self.lines) + 1) if self.lines[each - 1].strip()]


def broken_source(code: Outline, failure: Failure) -> BrokenSource | None:
    """None unless the member's own code is what does not compile."""
    if not isinstance(failure.error, SyntaxError) or code.tree.body or not failure.line:
        return None
    lines = re.sub(_STRING_OR_COMMENT, _blank, "\n".join(code.lines)).split("\n")
    return BrokenSource([each.rstrip() for each in lines], min(failure.line, len(lines)), failure.message)


def _blank(found: re.Match[str]) -> str:
    text = found[0]
    return "" if text[0] == "#" else '"' + re.sub(r"[^\n]", " ", text[1:-1]) + '"'

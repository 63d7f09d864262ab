"""The mistakes that show in the text of a syntax error, or of the line that it blames. Each form is one row."""

import keyword
import re
from collections.abc import Iterator

from harness.diagnoses.broken_source import broken_source
from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule, Tier
from harness.light_typing import NamedTuple


class Row(NamedTuple):
    """It fits if both patterns are found. Their named groups fill the gaps of the wording."""

    form: str
    # Searched for in Python's message.
    message: str = ""
    # Searched for in the blamed line, which has no indentation, no comment and nothing inside its strings.
    line: str = ""


def _rule(tier: Tier, *rows: Row, is_general: bool = False) -> Rule:
    """The first row that fits is the finding."""

    def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
        source = broken_source(code, failure)
        if not source or isinstance(failure.error, IndentationError):
            return
        for row in rows:
            if (said := re.search(row.message, source.message)) and (written := source.match(row.line)):
                finding = Finding(row.form, source.number, **said.groupdict(), **written.groupdict())
                yield finding.general() if is_general else finding
                return

    return Rule(explain=explain, tier=tier)


_NO_DETAILS = r"^(invalid syntax|expected arg)"
# Two levels deep at most. An `=` inside them belongs to a keyword argument.
_CLOSED_BRACKETS = r"\((?:[^()]|\([^()]*\))*\)"
_KEYWORDS = "|".join(each for each in keyword.kwlist if each.islower())
_STATEMENT_KEYWORDS = "class|def|from|global|import|in|is|pass|return|break|continue|del|lambda|raise|try|with|yield"
_KEYWORD_AS_NAME = (
    rf"(?:\.|^(?:def|class) +|^(?=\w+ *=[^=])|[(,] *(?=(?:{_STATEMENT_KEYWORDS}) *[,)=]))(?P<name>{_KEYWORDS})\b"
)

RULES = {
    "other-language": _rule(
        "setup",
        Row("print", line=r'^print +[\w"]'),
        Row("new", line=r"\bnew +\w+ *\("),
        Row("extends", line=r"^class +\w+ +(extends|inherits|implements)\b|^class +\w+ *[:<] *\w+ *:$"),
        Row("braces", line=r"^(class|def|if|else|for|while)\b[^=]*\{$"),
        Row("else-if", line=r"^(else +if|elseif|elsif)\b"),
        Row("logic", line=r"&&|\|\||![^=]"),
        Row("increment", line=r"\w(\+\+|--);?$"),
        Row("comment", line=r"^(//|/\*)"),
        Row("except", line=r"^catch\b|^except +\w+ *, *\w+ *:"),
        Row("raise", line=r"^throw\b|^raise +\w+ *,"),
        Row(
            "declaration",
            line=r"^(public|private|protected|static|var|let|const|int|float|double|String|str|bool|void) +\w",
        ),
    ),
    "argument-order": _rule(
        "name",
        Row("keyword-first", message=r"positional argument follows keyword"),
        Row("repeated", message=r"keyword argument repeated: (?P<name>\w+)"),
    ),
    "invalid-name": _rule(
        "name",
        Row("keyword", line=_KEYWORD_AS_NAME),
        Row("leading-zero", message=r"leading zeros"),
        Row("digit-first", message=r"invalid decimal literal"),
    ),
    "wrong-assignment": _rule(
        "value",
        Row("comparison", line=r"=>|=<|=!|[<>!=] ="),
        Row("condition", line=r"^(if|elif|while|assert)\b(?:[^()]|\([^()]*\)|^)*?\(?[^=!<>:()]*[^=!<>:]=[^=]"),
        Row("return", message=_NO_DETAILS, line=rf"^return\b(?:[^()]|{_CLOSED_BRACKETS})*(?<![=!<>])=[^=]"),
        Row("call", message=r"assign to function call|'function call' is an illegal"),
        Row("argument", message=r"expression cannot contain assignment"),
        Row("value", message=r"cannot assign to|illegal expression for augmented"),
    ),
    "incomplete-line": _rule(
        "symptom",
        Row("no-name", message=_NO_DETAILS, line=r"^(def|class) *[(:]"),
        Row("at-end", message=_NO_DETAILS, line=r"([-+*/%=<>]|\b(and|or|not|in|if))$|[-+*/%=<>] *[,)\]]"),
        Row("before-dot", message=_NO_DETAILS, line=r"(^|[-+*/%=<>(,] *|\b(return|in|if) +)\.[^\W\d]"),
        Row("after-dot", message=_NO_DETAILS, line=r"[^\W\d]\w*\. *($|[-+*/%=<>(),:])"),
        Row("empty-place", message=_NO_DETAILS, line=r"[(\[,] *,"),
        is_general=True,
    ),
    "case-matches-everything": _rule(
        "definition",
        Row("name", message=r"name capture '(?P<name>\w+)' makes remaining"),
        Row("wildcard", message=r"wildcard makes remaining"),
    ),
}

"""The mistakes that show in the text of a syntax error, or of the line that it blames. Each form is one row."""

import keyword
import re
from collections.abc import Iterator
from typing import NamedTuple

from harness.diagnoses.broken_source import broken_source
from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule, Tier


class Row(NamedTuple):
    """It fits if both patterns are found. Their named groups fill the gaps of the wording."""

    form: str
    wording: str
    # Searched for in Python's message.
    message: str = ""
    # Searched for in the blamed line, which has no indentation, no comment and nothing inside its strings.
    line: str = ""
    is_general: bool = False


def _rule(title: str, tier: Tier, *rows: Row) -> Rule:
    """The first row that fits is the finding."""

    def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
        source = broken_source(code, failure)
        if not source or isinstance(failure.error, IndentationError):
            return
        for row in rows:
            if (said := re.search(row.message, source.message)) and (written := source.match(row.line)):
                finding = Finding(row.form, source.number, **said.groupdict(), **written.groupdict())
                yield finding.general() if row.is_general else finding
                return

    return Rule(title, {row.form: row.wording for row in rows}, explain, tier=tier)


_NO_DETAILS = r"^(invalid syntax|expected arg)"
_KEYWORDS = "|".join(each for each in keyword.kwlist if each.islower())
_STATEMENT_KEYWORDS = "class|def|from|global|import|in|is|pass|return|break|continue|del|lambda|raise|try|with|yield"
_KEYWORD_AS_NAME = (
    rf"(?:\.|^(?:def|class) +|^(?=\w+ *=[^=])|[(,] *(?=(?:{_STATEMENT_KEYWORDS}) *[,)=]))(?P<name>{_KEYWORDS})\b"
)

RULES = {
    "other-language": _rule(
        "Syntax from another language",
        "setup",
        Row(
            "print",
            'Line {line} uses `print` without parentheses, as Python 2 did. Today it is a function: `print("text")`.',
            line=r'^print +[\w"]',
        ),
        Row(
            "new",
            "Line {line} uses `new`, which Python does not have. To make an object, call the class: `Dog()`.",
            line=r"\bnew +\w+ *\(",
        ),
        Row(
            "extends",
            "Line {line} names a parent class in a way that Python does not know. The parent goes in parentheses:"
            " `class Dog(Animal):`.",
            line=r"^class +\w+ +(extends|inherits|implements)\b|^class +\w+ *[:<] *\w+ *:$",
        ),
        Row(
            "braces",
            "Line {line} opens a block with a curly bracket. Python uses a colon, and indents the lines of the block.",
            line=r"^(class|def|if|else|for|while)\b[^=]*\{$",
        ),
        Row(
            "else-if",
            "Line {line} uses another language's way to write a second condition. In Python the word is `elif`.",
            line=r"^(else +if|elseif|elsif)\b",
        ),
        Row(
            "logic",
            "Line {line} uses `&&`, `||` or `!`, which Python does not have. Write `and`, `or` or `not`.",
            line=r"&&|\|\||![^=]",
        ),
        Row(
            "increment",
            "Line {line} uses `++` or `--`, which Python does not have. Write `+= 1` or `-= 1`.",
            line=r"\w(\+\+|--);?$",
        ),
        Row(
            "comment",
            "Line {line} starts a comment as other languages do. In Python a comment starts with `#`.",
            line=r"^(//|/\*)",
        ),
        Row(
            "except",
            "Line {line} catches an exception in a way that Python does not know. Write it as `except ValueError "
            "as error:`.",
            line=r"^catch\b|^except +\w+ *, *\w+ *:",
        ),
        Row(
            "raise",
            "Line {line} raises an exception in a way that Python does not know. Write it as `raise "
            'ValueError("message")`.',
            line=r"^throw\b|^raise +\w+ *,",
        ),
        Row(
            "declaration",
            "Line {line} starts with a type or a word such as `private`, as other languages do. In Python a "
            "variable starts with its name, and a method with `def`.",
            line=r"^(public|private|protected|static|var|let|const|int|float|double|String|str|bool|void) +\w",
        ),
    ),
    "argument-order": _rule(
        "Keyword arguments in the wrong order",
        "name",
        Row(
            "keyword-first",
            "In the call on line {line}, a plain argument comes after one of the form `name=value`. Put the plain"
            " arguments first, or give a name to all that follow.",
            message=r"positional argument follows keyword",
        ),
        Row(
            "repeated",
            "The call on line {line} gives `{name}=` twice. Each keyword can be given only once.",
            message=r"keyword argument repeated: (?P<name>\w+)",
        ),
    ),
    "invalid-name": _rule(
        "A name that Python does not allow",
        "name",
        Row(
            "keyword",
            "Line {line} uses `{name}` as a name, but that word is one of Python's keywords. Choose another name,"
            " such as `{name}_`.",
            line=_KEYWORD_AS_NAME,
        ),
        Row(
            "leading-zero",
            "A number on line {line} starts with a zero, which Python does not allow. Leave the zero out, or put "
            "the digits in quotes to keep them as text.",
            message=r"leading zeros",
        ),
        Row(
            "digit-first",
            "On line {line}, a word starts with a digit. A name has to start with a letter, and a text needs "
            "quotes around it.",
            message=r"invalid decimal literal",
        ),
    ),
    "wrong-assignment": _rule(
        "An = in the wrong place",
        "value",
        Row(
            "comparison",
            "Line {line} has a comparison sign that Python does not know. The signs are `==`, `!=`, `<=` and "
            "`>=`, with no space inside.",
            line=r"=>|=<|=!|[<>!=] =",
        ),
        Row(
            "condition",
            "The condition on line {line} has a single `=`, which stores a value. To compare two values, write `==`.",
            line=r"^(if|elif|while|assert)\b(?:[^()]|\([^()]*\)|^)*?\(?[^=!<>:()]*[^=!<>:]=[^=]",
        ),
        Row(
            "return",
            "Line {line} assigns a value and returns in one statement, which Python does not allow. Assign on one"
            " line and return on the next, or compare with `==`.",
            line=r"^return\b[^(]*[^=!<>]=[^=]",
        ),
        Row(
            "call",
            "Line {line} assigns to a call, and the result of a call cannot be given a value. Assign to a "
            "variable or an attribute, or pass the value inside the parentheses.",
            message=r"assign to function call|'function call' is an illegal",
        ),
        Row(
            "argument",
            "In the call on line {line}, the left side of an `=` is not a plain name. A keyword argument is the "
            "parameter's name alone, with no quotes and no `self.` in front.",
            message=r"expression cannot contain assignment",
        ),
        Row(
            "value",
            "On line {line}, the left side of `=` is not something that can hold a value. The variable or "
            "attribute goes on the left, and its new value on the right.",
            message=r"cannot assign to|illegal expression for augmented",
        ),
    ),
    "incomplete-line": _rule(
        "An incomplete line",
        "symptom",
        Row(
            "no-name",
            "The definition on line {line} has no name. Write one after `def` or `class`.",
            line=r"^(def|class) *[(:]",
            message=_NO_DETAILS,
            is_general=True,
        ),
        Row(
            "at-end",
            "On line {line}, no value follows an operator or an `=`. Add the value, and if it is on the next "
            "line, put parentheses around the whole expression.",
            line=r"([-+*/%=<>]|\b(and|or|not|in|if))$|[-+*/%=<>] *[,)\]]",
            message=_NO_DETAILS,
            is_general=True,
        ),
        Row(
            "before-dot",
            "On line {line}, nothing stands in front of a dot. Put the object there, such as `self`, and to "
            "continue a chain from the line above, put parentheses around it all.",
            line=r"(^|[-+*/%=<>(,] *|\b(return|in|if) +)\.[^\W\d]",
            message=_NO_DETAILS,
            is_general=True,
        ),
        Row(
            "after-dot",
            "On line {line}, no name follows a dot. Add the attribute or the method, or remove the dot.",
            line=r"[^\W\d]\w*\. *($|[-+*/%=<>(),:])",
            message=_NO_DETAILS,
            is_general=True,
        ),
        Row(
            "empty-place",
            "On line {line}, nothing stands in front of a comma. Add the missing value, or remove the comma.",
            line=r"[(\[,] *,",
            message=_NO_DETAILS,
            is_general=True,
        ),
    ),
    "case-matches-everything": _rule(
        "A case that matches everything",
        "definition",
        Row(
            "name",
            "On line {line}, `case {name}` matches every value and stores it as `{name}`, so the cases below it "
            "can never run. To compare with a text, put it in quotes, and for a constant use a name with a dot, "
            "such as `Command.STOP`.",
            message=r"name capture '(?P<name>\w+)' makes remaining",
        ),
        Row(
            "wildcard",
            "`case _` on line {line} matches every value, so the cases below it can never run. Make it the last case.",
            message=r"wildcard makes remaining",
        ),
    ),
}

"""Syntax from another language, or from Python 2."""

from collections.abc import Iterator

from harness.diagnoses.broken_source import broken_source
from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule

_FORMS = {
    "print": r"^print +[\w\"]",
    "new": r"\bnew +\w+ *\(",
    "extends": r"^class +\w+ +(extends|inherits|implements)\b|^class +\w+ *[:<] *\w+ *:$",
    "braces": r"^(class|def|if|else|for|while)\b[^=]*\{$",
    "else-if": r"^(else +if|elseif|elsif)\b",
    "logic": r"&&|\|\||![^=]",
    "increment": r"\w(\+\+|--);?$",
    "comment": r"^(//|/\*)",
    "except": r"^catch\b|^except +\w+ *, *\w+ *:",
    "raise": r"^throw\b|^raise +\w+ *,",
    "declaration": r"^(public|private|protected|static|var|let|const|int|float|double|String|str|bool|void) +\w",
}


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    source = broken_source(code, failure)
    for form, pattern in _FORMS.items():
        if source and not isinstance(failure.error, IndentationError) and source.match(pattern):
            yield Finding(form, source.number)


RULE = Rule(
    title="Syntax from another language",
    wording={
        "print": (
            'Line {line} uses `print` without parentheses, as Python 2 did. Today it is a function: `print("text")`.'
        ),
        "new": ("Line {line} uses `new`, which Python does not have. To make an object, call the class: `Dog()`."),
        "extends": (
            "Line {line} names a parent class in a way that Python does not know. The parent goes in parentheses: "
            "`class Dog(Animal):`."
        ),
        "braces": (
            "Line {line} opens a block with a curly bracket. Python uses a colon, and indents the lines of the block."
        ),
        "else-if": (
            "Line {line} uses another language's way to write a second condition. In Python the word is `elif`."
        ),
        "logic": ("Line {line} uses `&&`, `||` or `!`, which Python does not have. Write `and`, `or` or `not`."),
        "increment": ("Line {line} uses `++` or `--`, which Python does not have. Write `+= 1` or `-= 1`."),
        "comment": ("Line {line} starts a comment as other languages do. In Python a comment starts with `#`."),
        "except": (
            "Line {line} catches an exception in a way that Python does not know. Write it as `except ValueError as "
            "error:`."
        ),
        "raise": (
            "Line {line} raises an exception in a way that Python does not know. Write it as `raise "
            'ValueError("message")`.'
        ),
        "declaration": (
            "Line {line} starts with a type or a word such as `private`, as other languages do. In Python a variable "
            "starts with its name, and a method with `def`."
        ),
    },
    explain=explain,
    order=28,
)

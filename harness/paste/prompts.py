"""Drops what an interactive shell or a notebook shows around the code, and the commands that only they know."""

import re

from harness.paste.indentation import indent_of
from harness.paste.scanner import lines_outside_strings, statement_lines

_PYTHON_PROMPT = r"\s*(>>>|\.\.\.)(?:\s|$)"
_NOTEBOOK_INPUT = r"\s*In ?\[[\d *]*\]: ?"
_NOTEBOOK_CONTINUATION = r" *\.{3,}: ?"
_NOTEBOOK_OUTPUT = r"\s*Out ?\[\d+\]:"
_COMMAND = r"\s*(?:!|%%?)[A-Za-z]"
# These commands measure a statement that the program still needs.
_TIMING = r"^(\s*)%time +(?=\w)"


def drop_python_prompts(code: str) -> str:
    if not any(line.lstrip().startswith(">>>") for line in lines_outside_strings(code).values()):
        return code
    lines = code.split("\n")
    kept = []
    continuing = False
    for line in lines:
        prompt = re.match(_PYTHON_PROMPT, line)
        # Output can be "..." too: only the lines straight after a prompt continue it.
        continuing = prompt is not None and (prompt[1] == ">>>" or continuing)
        kept.append(line[prompt.end() :] if prompt and continuing else "")
    # Text above the first prompt is either Python's banner, or a file with its try-out transcript under it.
    first = next(index for index, line in enumerate(lines) if line.lstrip().startswith(">>>"))
    if any(re.match(r"\s*(class|def) \w", line) for line in lines[:first]):
        kept[:first] = lines[:first]
    return "\n".join(kept)


def drop_notebook_prompts(code: str) -> str:
    """IPython has a prompt on every line of code, and a notebook has one only at the start of a cell."""
    outside = lines_outside_strings(code)
    if not any(re.match(_NOTEBOOK_INPUT, line) for line in outside.values()):
        return code
    lines = code.split("\n")
    is_ipython = any(re.match(_NOTEBOOK_CONTINUATION, line) for line in lines)
    in_code = not code.startswith("Python 3")
    kept = []
    for index, line in enumerate(lines):
        prompt = re.match(_NOTEBOOK_INPUT, line) if index in outside else None
        if prompt := prompt or re.match(_NOTEBOOK_CONTINUATION, line):
            in_code = not is_ipython
            kept.append(line[prompt.end() :])
        else:
            in_code = in_code and not (index in outside and re.match(_NOTEBOOK_OUTPUT, line))
            kept.append(line if in_code else "")
    return "\n".join(kept)


def drop_notebook_commands(code: str) -> str:
    lines = code.split("\n")
    # Inside brackets, a line that starts with `%` goes on with a calculation.
    for index, line in statement_lines(code).items():
        if re.match(_TIMING, line):
            lines[index] = re.sub(_TIMING, r"\1", lines[index])
        elif re.match(_COMMAND, line):
            # An indented command may be the only line of its block.
            lines[index] = indent_of(line) and f"{indent_of(line)}pass"
    return "\n".join(lines)

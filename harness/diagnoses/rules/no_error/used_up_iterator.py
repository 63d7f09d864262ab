"""A second pass over something that gives its items only once."""

import ast
import re
from collections.abc import Iterator
from types import GeneratorType

from harness.diagnoses.objects import class_attribute
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording, Seen
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import is_name, path_of


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    sources = [each.iter for each in code.everywhere(ast.For)]
    sources += [each.iter for each in code.everywhere(ast.comprehension)]
    sources += [each.args[0] for name in ("list", "sum", "sorted", "tuple") for each in run.calls_to(name) if each.args]
    passes = sorted((seen for each in sources for seen in run.all(each)), key=lambda each: each.time)
    first: dict[int, Seen] = {}
    for seen in passes if not code.every(ast.Break) else ():
        if (earlier := first.setdefault(id(seen.value), seen)) is seen:
            continue
        is_shown = re.search("exhaust|used up|once|empty", "\n".join(code.lines).lower())
        start = run.function_of(class_attribute(type(seen.value), "__iter__"))
        if type(seen.value) in (GeneratorType, map, filter, zip):
            yield Finding("generator", seen.node, name=path_of(seen.node), first=earlier.node).doubtful(is_shown)
        elif start and len(start.body) == 1 and is_name(next(iter(code.returned(start)), None), code.self_name(start)):
            step = run.function_of(class_attribute(type(seen.value), "__next__"))
            if step and not any(isinstance(each, ast.Constant) for each in code.stored_values(step).values()):
                yield Finding("own", start, used=seen.node).doubtful(is_shown)


RULE = Rule(observe=observe, tier="usage")

"""A value of a type that the operation cannot use. This is the general explanation of a `TypeError`."""

import ast
import re
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.objects import is_number, is_routine, type_name
from harness.diagnoses.origins import loop_over_keys, origin
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import last_name, path_of


def _subscript(code: Outline, failure: Failure, node: ast.Subscript) -> Iterator[Finding]:
    holder, index = failure.seen(node.value), failure.seen(node.slice)
    if not holder:
        return
    name, kind = path_of(node.value), type_name(holder.value)
    if is_routine(holder.value):
        yield Finding("brackets-for-call", node, name=name)
    elif re.search("not subscriptable|support item", failure.message):
        yield Finding("no-items", node, name=name, kind=kind, source=origin(failure.run, holder).node).general()
    elif index and (loop := loop_over_keys(failure.run, holder)):
        yield Finding("keys", loop, name=name, used=node)
    elif index and "indices" in failure.message:
        loops = (each for each in code.ancestors(node) if isinstance(each, ast.For))
        if any(path_of(each.target) == path_of(node.slice) and path_of(each.iter) == name for each in loops):
            yield Finding("item-as-index", node, name=name, item=path_of(node.slice))
        else:
            form = "float" if type(index.value) is float else "index"
            yield Finding(form, node, name=name, kind=kind, index=type_name(index.value)).general()


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    node, operands = failure.node, failure.operands
    if not node or not failure.says(TypeError):
        return
    target = getattr(node, "target", node)
    if isinstance(target, ast.Subscript) and not re.search("operand|concatenate", failure.message):
        yield from _subscript(code, failure, target)
    if found := failure.says(
        TypeError, r"^'(\w+)' object is not iterable|non-iterable (\w+)|type '(\w+)' (has no len|is not)"
    ):
        kind = found[1] or found[2] or found[3]
        culprit = next((each.node for each in operands if type_name(each.value) == kind), None)
        is_count = kind == "int" and found[1] and not isinstance(node, ast.AugAssign)
        is_loop = isinstance(node, ast.For) or isinstance(code.parent(node), (ast.For, ast.comprehension))
        form = "unpacked" if found[2] else "count" if is_count and is_loop else "not-a-collection"
        yield Finding(form, node, name=path_of(culprit), kind=kind).general()
    elif found := failure.says(TypeError, r"^'(\w+)' object cannot be interpreted as an integer"):
        yield Finding("float" if found[1] == "float" else "not-whole", node, kind=found[1]).general()
    elif found := failure.says(TypeError, r"unhashable type: '(list|dict|set)'"):
        yield Finding("unhashable", node, kind=found[1]).general()
    elif found := failure.says(TypeError, r"^Object of type (\w+) is not JSON"):
        yield Finding("json", node, kind=found[1]).general()
    elif failure.says(TypeError, r"^(isinstance|issubclass)\(\) arg"):
        yield Finding("not-a-class", node, function=last_name(node)).general()
    elif found := failure.says(TypeError, r"unsupported format string passed to (\w+)"):
        yield Finding("format", node, kind=found[1]).general()
    elif (
        failure.says(TypeError, r"for format string|during string formatting")
        and type(failure.value_of(getattr(node, "left", node))) is str
    ):
        yield Finding("percent", node).general()
    elif isinstance(node, (ast.BinOp, ast.AugAssign, ast.Compare)) and len(operands) == 2:
        left, right = operands
        for odd, other in ((left, right), (right, left)):
            made = origin(failure.run, odd).node
            if is_number(other.value) and isinstance(call := code.parent(made), ast.Call) and made in call.args:
                if failure.run.function_of(failure.run.value(call.func)) and code.holds(made):
                    yield Finding(
                        "given", made, kind=type_name(odd.value), function=last_name(call), used=node
                    ).general()
        operator = node.ops[0] if isinstance(node, ast.Compare) else node.op
        yield Finding(
            "operands", node, operator=type(operator).__name__, left=type_name(left.value), right=type_name(right.value)
        ).general()
    elif isinstance(node, ast.Call) and not failure.run.function_of(failure.value_of(node.func)) and last_name(node):
        if re.search(r"takes (exactly|no|at most|at least)|expected (at most |at least )?\d+ arg", failure.message):
            yield Finding("built-in-count", node, function=last_name(node), got=len(node.args)).general()
        elif len(operands) == 1 and type_name(operands[0].value) in failure.message:
            yield Finding("argument", node, function=last_name(node), kind=type_name(operands[0].value)).general()


RULE = Rule(
    title="A value of the wrong type",
    wording={
        "operands": (
            "Line {line} uses {operator:symbol} with {left:type} on the left and {right:type} on the right, and these "
            "do not go together. Check that each side is the value that you meant."
        ),
        "brackets-for-call": (
            "Line {line} has square brackets after {name:value}, which is a method or a function. A call needs round "
            "parentheses."
        ),
        "no-items": (
            "Line {line} has square brackets after {name:value}, which is {kind:type} from {source:line} and has no "
            "items. They work on a list, a dict, a tuple or a text."
        ),
        "index": (
            "On line {line}, {name:value} is {kind:type}, and what stands in its square brackets is {index:type}. Its "
            "items are found by their position, which is a whole number."
        ),
        "item-as-index": (
            "On line {line}, `{item}` is already an item of {name:value}, and not a position in it. Use `{item}` "
            "itself."
        ),
        "keys": (
            "The loop on line {line} goes over a dict, so {name:value} on {used:line} is only a key. To get the "
            "values, loop over the dict's `.values()` or `.items()`."
        ),
        "float": (
            "Line {line} needs a whole number, and got a number with a decimal point. `/` always gives such a number, "
            "so use `//` or `int(...)`."
        ),
        "not-whole": (
            "Line {line} needs a whole number, and got {kind:type}. For the size of a collection use `len(...)`, and "
            "to convert a text use `int(...)`."
        ),
        "count": (
            "Line {line} loops over {name:value}, which is a number. To repeat something that many times, loop over "
            "`range(...)` of it."
        ),
        "not-a-collection": (
            "Line {line} needs a collection, but {name:value} is {kind:type}. Use the list that you meant, or "
            "`append` to add a single item to one."
        ),
        "unpacked": (
            "Line {line} has several names separated by commas, but gets only {kind:type} to share among them. Give "
            "one value for each name, or check whether a comma should be a dot."
        ),
        "unhashable": (
            "Line {line} uses {kind:type} as a key or as an item of a set, and those have to be values that cannot "
            "change. Use a tuple or a text instead."
        ),
        "json": (
            "Line {line} gives `json` {kind:type}, which it cannot write. Turn it into a dict of plain values first."
        ),
        "not-a-class": (
            "`{function}` on line {line} was given an object or a text where it needs a class. Write the class's name "
            "alone, without quotes or parentheses."
        ),
        "format": (
            "Line {line} gives a format, such as a width or `.2f`, to {kind:type}. Format one of its attributes, or "
            "turn it into text with `str(...)` first."
        ),
        "percent": (
            "On line {line}, the number of `%` marks in the text does not match the number of values after it. Put "
            "all the values in one pair of parentheses, or use an f-string."
        ),
        "built-in-count": (
            "Line {line} gives `{function}` {got:arguments}, which is not the number that it takes. To pass several "
            "values as one, join them or put them in a list or an object first."
        ),
        "argument": (
            "Line {line} gives `{function}` {kind:type}, which it cannot work with. Check that this is the value that "
            "you meant."
        ),
        "given": (
            "Line {line} gives `{function}` {kind:type}, which {used:line} then uses as a number. Check what "
            "`{function}` expects, and the order of its arguments."
        ),
    },
    explain=explain,
    tier="symptom",
)

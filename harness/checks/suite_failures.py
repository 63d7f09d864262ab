"""What a member is shown of a failed test: its lines, both values, and no frame but their own."""

import ast
import linecache
import os
import re
import textwrap
from types import FrameType

from harness.checks.frameworks import Comparison, Outcome
from harness.runtime.channel import Json
from harness.runtime.errors import describe_error, walk_traceback
from harness.runtime.values import clip, safe_repr

MAX_TEXT_LENGTH = 4_000
# These assertions compare two values. Each has the names of its two parameters.
_COMPARISONS = {
    "assertEqual": ("first", "second"),
    "assertAlmostEqual": ("first", "second"),
    "assertCountEqual": ("first", "second"),
    "assertMultiLineEqual": ("first", "second"),
    "assertListEqual": ("list1", "list2"),
    "assertTupleEqual": ("tuple1", "tuple2"),
    "assertDictEqual": ("d1", "d2"),
    "assertSetEqual": ("set1", "set2"),
    "assertIs": ("expr1", "expr2"),
}


class FailureWriter:
    def __init__(self, code: str, folder: str, path: str) -> None:
        self._code = code
        self._path = path
        self._folder = folder

    def describe(self, outcome: Outcome, printed: str, names: dict[str, object], is_loading: bool) -> Json:
        error = outcome.error
        assert error is not None
        frames = list(walk_traceback(error))
        files = [frame.f_code.co_filename for frame, _ in frames]
        in_tests = [at for at, file in enumerate(files) if self._is_test_file(file)]
        described = describe_error(error, self._code, self._path)
        message = str(described["message"]).replace(f" ({self._path})", "")
        described["message"] = message.replace(self._folder + os.sep, "")
        # `pytest.fail` and `pytest.raises` raise `Failed`.
        is_objection = isinstance(error, AssertionError) or type(error).__name__ == "Failed"
        failure: Json = {
            "error": described,
            "isAssertion": is_objection and self._path not in files,
            "case": clip(outcome.case, 200),
            "printed": clip(printed, MAX_TEXT_LENGTH),
        }
        places = [(files[at], frames[at][1]) for at in in_tests]
        if isinstance(error, SyntaxError) and self._is_test_file(error.filename or ""):
            places.append((error.filename or "", error.lineno or 1))
        if places:
            failure["place"] = {"file": os.path.basename(places[-1][0]), "line": places[-1][1] or 1}
        failure |= _missing_name(error, self._path, names)
        if is_loading or not in_tests:
            return failure
        failure["ran"] = clip(_lines_up_to(*frames[in_tests[0]]), MAX_TEXT_LENGTH)
        if not failure["isAssertion"]:
            return failure
        if in_tests[-1] + 1 < len(frames):
            return failure | _compared_values(*frames[in_tests[-1]], frames[in_tests[-1] + 1][0])
        return failure | _asserted_values(*frames[-1], outcome.comparison, message)

    def _is_test_file(self, path: str) -> bool:
        return path.startswith(self._folder) and path != self._path


def _missing_name(error: BaseException, path: str, names: dict[str, object]) -> Json:
    """Give the name that the tests could not import, and the member's other spelling of it."""
    # Test files often catch the error to raise a wordier one.
    for each in (error, error.__context__):
        if isinstance(each, ImportError) and each.path == path and (found := re.search(r"name '(\w+)'", str(each))):
            near = [name for name in names if _letters(name) == _letters(found[1])]
            missing: Json = {"missing": clip(found[1], 100)}
            return {**missing, "found": clip(near[0], 100)} if near else missing
    return {}


def _letters(name: str) -> str:
    return name.lower().replace("_", "")


def _nodes_at(frame: FrameType, line: int) -> list[ast.stmt | ast.expr]:
    """Give the statements and expressions that hold a line, outermost first."""
    try:
        tree = ast.parse("".join(linecache.getlines(frame.f_code.co_filename)))
    except SyntaxError:
        return []
    nodes = [node for node in ast.walk(tree) if isinstance(node, (ast.stmt, ast.expr))]
    return [node for node in nodes if node.lineno <= line <= (node.end_lineno or 0)]


def _lines_up_to(frame: FrameType, line: int) -> str:
    """Give the test's body as far as the statement that failed."""
    statements = [node for node in _nodes_at(frame, line) if isinstance(node, ast.stmt)]
    function = next((node for node in statements if isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef))), None)
    if function is None:
        return ""
    lines = linecache.getlines(frame.f_code.co_filename)[function.body[0].lineno - 1 : statements[-1].end_lineno]
    return textwrap.dedent("".join(lines)).strip()


def _compared_values(caller: FrameType, line: int, assertion: FrameType) -> Json:
    """unittest takes the values in any order, so give them only if the call shows which is the expected one."""
    name = assertion.f_code.co_name
    for node in _nodes_at(caller, line) if name in _COMPARISONS else []:
        match node:
            case ast.Call(ast.Attribute(attr=called), [first, second, *_]) if called == name:
                if _expected_score(first) == _expected_score(second):
                    break
                values = [safe_repr(assertion.f_locals.get(each)) for each in _COMPARISONS[name]]
                got, expected = reversed(values) if _expected_score(first) > _expected_score(second) else values
                advice = assertion.f_locals.get("msg")
                advice = clip(advice.strip(), 300) if isinstance(advice, str) else ""
                return {"expected": expected, "got": got, "advice": advice}
    return {}


def _asserted_values(frame: FrameType, line: int, comparison: Comparison | None, message: str) -> Json:
    """In `assert a == b`, the expected value is on the right, unless only the left side looks like one."""
    for node in _nodes_at(frame, line):
        match node:
            case ast.Assert(ast.Compare(left, [ast.Eq() | ast.Is()], [right]), note) if comparison:
                got, expected = comparison[::-1] if _expected_score(left) > _expected_score(right) else comparison
                # pytest puts its own account under the test's message.
                advice = message.partition("\nassert ")[0] if note else ""
                return {"expected": expected, "got": got, "advice": clip(advice.strip(), 300)}
    return {}


def _expected_score(argument: ast.expr) -> int:
    """Tell how much an argument looks like the expected value: 2 for surely, 1 for probably, and 0 for not."""
    match argument:
        case ast.Name(name) if "expect" in name.lower():
            return 2
        case ast.Call(function) if ast.unparse(function).endswith("approx"):
            return 2
        case ast.Name() | ast.Attribute() | ast.Subscript():
            return int(re.search("expect|want|correct", ast.unparse(argument), re.IGNORECASE) is not None)
        case ast.JoinedStr(parts) if any(isinstance(part, ast.Constant) for part in parts):
            return 1
    return 0 if any(isinstance(part, (ast.Name, ast.Attribute)) for part in ast.walk(argument)) else 2

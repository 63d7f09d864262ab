"""Makes a fresh module for the member's code, and afterwards undoes what the code did to the interpreter."""

import builtins
import linecache
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import lru_cache
from types import CodeType, ModuleType

FILENAME = "your_code.py"
CHECK_FILENAME = "<check>"
GIVEN_FILENAME = "<given code>"

# The exercise's own code, with which each of the member's modules starts during this job.
given_code = ContextVar("given_code", default="")

# These names are those of the member's module. Test files import it under a name of their own.
member_modules = ["__main__", "submission"]


@contextmanager
def fresh_module(name: str, code: str) -> Iterator[ModuleType]:
    module = ModuleType(name)
    module.__file__ = FILENAME
    module_before = sys.modules.get(name)
    builtins_before = dict(vars(builtins))
    finalizers_before = set(_finalizers())
    recursion_limit = sys.getrecursionlimit()
    # dataclasses, pickle and inspect look a class's module up by name, and its source by file.
    sys.modules[name] = module
    linecache.cache[FILENAME] = (len(code), None, [line + "\n" for line in code.split("\n")], FILENAME)
    member_modules.append(name)
    try:
        run_given_code(vars(module))
        yield module
    finally:
        member_modules.pop()
        vars(builtins).update(builtins_before)
        sys.setrecursionlimit(recursion_limit)
        if module_before is None:
            sys.modules.pop(name, None)
        else:
            sys.modules[name] = module_before
        _reset_logging()
        _reset_finalizers(finalizers_before)


def run_given_code(namespace: dict[str, object]) -> None:
    if source := given_code.get():
        # Validation reports an error in this code to its author.
        with suppress(Exception):
            exec(_compile_given(source), namespace)


def given_names() -> tuple[str, ...]:
    """The names at the top level of the given code."""
    return _compile_given(given_code.get()).co_names


@lru_cache(maxsize=1)
def _compile_given(source: str) -> CodeType:
    return compile(source, GIVEN_FILENAME, "exec", dont_inherit=True)


def _reset_logging() -> None:
    """Handlers would otherwise pile up from one check to the next."""
    logging = sys.modules.get("logging")
    if logging is not None:
        logging.root.handlers.clear()
        logging.root.setLevel(logging.WARNING)
        logging.root.manager.loggerDict.clear()


def _finalizers() -> dict[object, object]:
    weakref = sys.modules.get("weakref")
    return weakref.finalize._registry if weakref else {}


def _reset_finalizers(kept: set[object]) -> None:
    """Forget the code's `weakref.finalize` calls, so that they cannot run at the end of later code."""
    if weakref := sys.modules.get("weakref"):
        for finalizer in _finalizers().keys() - kept:
            _finalizers().pop(finalizer, None)
        # The class turns itself off once the `atexit` handlers have run.
        weakref.finalize._shutdown = weakref.finalize._registered_with_atexit = False

"""Runs a whole program, as `python your_code.py` would."""

import ast
import atexit
import gc
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from importlib.machinery import FileFinder, ModuleSpec, SourceFileLoader
from types import ModuleType

from harness.runtime.attempt import attempt
from harness.runtime.module import FILENAME, fresh_module, member_modules

Variables = dict[str, object]


def run_program(code: str, tree: ast.Module, at_end: Callable[[Variables, BaseException | None], None]) -> None:
    """Run the program, show `at_end` its variables and its exception, and then destroy its objects."""
    has_finalizers = "__del__" in code
    with finished_program(code, tree) as (variables, error):
        if has_finalizers:
            # Python collects once while the variables still exist, which decides the order of the calls.
            gc.collect()
        at_end(variables, error)
    if has_finalizers:
        variables_id = id(variables)
        del variables, error
        _destroy_objects(variables_id)


@contextmanager
def finished_program(code: str, tree: ast.Module) -> Iterator[tuple[Variables, BaseException | None]]:
    """Give the program's variables as it left them, and the exception that stopped it, if any."""
    with fresh_module("__main__", code) as module, _script_file(code) as path:
        module.__file__ = path
        error = attempt(partial(exec, compile(tree, FILENAME, "exec", dont_inherit=True), vars(module)))[1]
        if isinstance(error, SystemExit) and (error.code in (None, 0) or _ends_unittest(error)):
            error = None
        _join_threads()
        atexit._run_exitfuncs()
        try:
            yield vars(module), error
        finally:
            # The traceback refers to this frame, so this variable would keep the program's objects alive.
            del error


def _ends_unittest(error: SystemExit) -> bool:
    """`unittest.main()` exits with 1 after a failed test. Its report in the output says all that went wrong."""
    place = error.__traceback__
    while place and place.tb_next:
        place = place.tb_next
    return place is not None and place.tb_frame.f_globals.get("__name__") == "unittest.main"


class _OwnModuleFinder(FileFinder):
    """Finds the modules that a program has written, and counts their classes as the member's own."""

    def find_spec(self, fullname: str, target: ModuleType | None = None) -> ModuleSpec | None:
        # Python lists a folder again only when its time has changed, and so can miss a very new file.
        self.invalidate_caches()
        spec = super().find_spec(fullname, target)
        if spec:
            member_modules.append(fullname)
        return spec


@contextmanager
def _script_file(code: str) -> Iterator[str]:
    """Save the code, because a program may read its own file, and `multiprocessing` starts processes from it."""
    path = os.path.abspath(FILENAME)
    with suppress(OSError), open(path, "w", encoding="utf-8", errors="replace") as file:
        file.write(code)
    folder, modules_before = os.path.dirname(path), member_modules[:]
    sys.path_importer_cache[folder] = _OwnModuleFinder(folder, (SourceFileLoader, [".py"]))
    arguments, sys.argv = sys.argv, [FILENAME]
    try:
        yield path
    finally:
        sys.argv = arguments
        sys.path_importer_cache.pop(folder, None)
        member_modules[:] = modules_before
        with suppress(OSError):
            os.remove(path)


def _join_threads() -> None:
    if "threading" not in sys.modules:
        return
    import threading

    def running() -> list[threading.Thread]:
        own = (threading.current_thread(), threading.main_thread())
        return [thread for thread in threading.enumerate() if not thread.daemon and thread not in own]

    if running():
        # An executor that was never shut down stops its idle threads in one of these callbacks.
        for callback in reversed(getattr(threading, "_threading_atexits", [])):
            attempt(callback)
    while threads := running():
        threads[0].join()


def _destroy_objects(variables_id: int) -> None:
    """Call the `__del__` methods in the order in which Python calls them when it exits."""
    gc.collect()
    # A library's cache may still refer to one of the program's classes, and through it to every variable.
    # Python then sets the variables to None, one after another.
    for each in gc.get_objects():
        if id(each) == variables_id and type(each) is dict and each.get("__name__") == "__main__":
            for name in [name for name in each if name != "__builtins__"]:
                each[name] = None
            break

"""The entry point under Pyodide, where one interpreter runs job after job."""

import atexit
import gc
import os
import shutil
import sys
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout, suppress

from harness.jobs import run_job
from harness.light_typing import NoReturn
from harness.runtime.wire import WireChannel, from_json
from harness.warm_up import warm_up


def serve(
    read_line: Callable[[], str],
    write_report: Callable[[bytes], object],
    write_output: Callable[[bytes], object],
    exit_now: Callable[[], NoReturn],
) -> NoReturn:
    channel = WireChannel(read_line, write_report, write_output, exit_now)
    warm_up()
    folder = os.getcwd()
    channel.ready()
    while True:
        job = from_json(read_line())
        channel.start()
        try:
            run_job(job, channel)
        except MemoryError:
            channel.abort("memory")
        _discard_leftovers()
        _discard_files(folder)
        channel.end("finished")


def _discard_leftovers() -> None:
    """One job's `atexit` handlers and `__del__` methods must not print during a later job."""
    atexit._clear()
    with redirect_stdout(None), redirect_stderr(None):
        gc.collect()


def _discard_files(folder: str) -> None:
    """Like a new container, the next job must find neither this job's files nor the modules made from them."""
    with suppress(OSError):
        os.chdir(folder)
        for entry in list(os.scandir()):
            if entry.is_dir(follow_symlinks=False):
                shutil.rmtree(entry)
            else:
                os.remove(entry)
    for name, module in list(sys.modules.items()):
        if str(getattr(module, "__file__", "")).startswith(f"{folder}/"):
            del sys.modules[name]

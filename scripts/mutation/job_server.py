"""Runs the harness's jobs without a container, on the same wire: jobs on stdin, the report on stdout, output on stderr.

Each job gets a forked process, which is a hundred times cheaper than a container and isolates nothing.
"""

import json
import os
import resource
import signal
import sys
from collections.abc import Callable
from tempfile import TemporaryDirectory
from typing import NoReturn

from harness.job_types import Job
from harness.jobs import run_job
from harness.runtime.wire import WireChannel
from harness.warm_up import warm_up

# Many mutants loop for ever. Each would otherwise take the whole time limit.
CPU_SECONDS = 0.5
# This process is killed at the time limit, and a job that still waits then must end by itself.
WAITING_SECONDS = 10
MEMORY_BYTES = 512 * 2**20
# The exit status of a job that has reported its own ending.
ENDED = 42


def writer_to(descriptor: int) -> Callable[[bytes], None]:
    stream = os.fdopen(os.dup(descriptor), "wb")

    def write(data: bytes) -> None:
        stream.write(data)
        stream.flush()

    return write


def run_in_child(job: Job, folder: str, channel: WireChannel) -> NoReturn:
    try:
        os.chdir(folder)
        nothing = os.open(os.devnull, os.O_RDWR)
        for stream in (0, 1, 2):
            os.dup2(nothing, stream)
        signal.setitimer(signal.ITIMER_PROF, CPU_SECONDS)
        signal.alarm(WAITING_SECONDS)
        if sys.platform == "linux":
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
        run_job(job, channel)
        channel.abort("finished")
    finally:
        os._exit(1)


def serve() -> None:
    # The bot sends one line and then waits, so this buffer never holds a line that is meant for another process.
    lines = os.fdopen(os.dup(0), "rb")
    channel = WireChannel(lines.readline, writer_to(1), writer_to(2), lambda: os._exit(ENDED))
    warm_up()
    channel.ready()
    for line in lines:
        channel.start()
        with TemporaryDirectory() as folder:
            child = os.fork()
            if child == 0:
                run_in_child(json.loads(line), folder, channel)
            _, status = os.waitpid(child, 0)
        if os.waitstatus_to_exitcode(status) != ENDED:
            channel.end("crashed")


serve()

"""Runs the harness's jobs without a container: one JSON job a line in, one JSON result a line out.

Each job gets a forked process, which is a hundred times cheaper than a container and isolates nothing.
"""

import json
import os
import resource
import signal
import sys
from typing import NoReturn

from harness.job_types import Job
from harness.jobs import run_job
from harness.runtime.channel import Json
from harness.warm_up import warm_up

# Processor time, so that a busy machine does not turn a slow pass into a timeout.
CPU_SECONDS = 0.5
WAITING_SECONDS = 10
MEMORY_BYTES = 512 * 2**20


class PipeChannel:
    def __init__(self, descriptor: int) -> None:
        self._pipe = os.fdopen(descriptor, "w")

    def report(self, event: Json) -> None:
        print(json.dumps(event), file=self._pipe, flush=True)
        # The search for diagnoses follows this event, and changes no verdict.
        if event.get("event") == "observed":
            os._exit(0)

    def ask(self) -> None:
        pass

    def print(self, output: bytes) -> None:
        pass

    def abort(self, ending: str) -> NoReturn:
        os._exit(1)


def run_in_child(job: Job, descriptor: int) -> NoReturn:
    nothing = os.open(os.devnull, os.O_RDWR)
    for stream in (0, 1, 2):
        os.dup2(nothing, stream)
    signal.setitimer(signal.ITIMER_PROF, CPU_SECONDS)
    signal.alarm(WAITING_SECONDS)
    try:
        if sys.platform == "linux":
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
        run_job(job, PipeChannel(descriptor))
        os._exit(0)
    finally:
        os._exit(1)


def run(job: Job) -> Json:
    reading, writing = os.pipe()
    child = os.fork()
    if child == 0:
        run_in_child(job, writing)
    os.close(writing)
    with os.fdopen(reading) as pipe:
        events = [json.loads(line) for line in pipe if line.endswith("\n")]
    _, status = os.waitpid(child, 0)
    return {"ending": "finished" if status == 0 else "crashed", "events": events, "output": "", "outputCut": False}


warm_up()
for line in sys.stdin:
    print(json.dumps(run(json.loads(line))), flush=True)

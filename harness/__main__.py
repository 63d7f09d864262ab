"""The container's entry point. It forks into a supervisor and a worker, which runs one job."""

import gc
import os
import select
import sys
from functools import partial
from os import _exit, set_blocking, write

from harness.light_typing import NoReturn
from harness.runtime.supervisor import supervise
from harness.runtime.wire import WireChannel, from_json, to_json

# A job that was queued arrives within this time after "ready", and must not wait for the warm-up.
WARM_UP_DELAY_SECONDS = 0.03
# While jobs are queued, one is sure to come soon.
BUSY_WARM_UP_DELAY_SECONDS = 2


def write_all(descriptor: int, data: bytes) -> None:
    while data:
        try:
            data = data[write(descriptor, data) :]
        except BlockingIOError:
            set_blocking(descriptor, True)


def exit_now() -> NoReturn:
    _exit(0)


def open_channel() -> tuple[WireChannel, int]:
    """Also give the descriptor to which the supervisor forwards the bot's reply."""
    # The report is kept on a private descriptor, so that whatever goes to 1 or 2 is only output.
    report, output = os.dup(1), os.dup(2)
    os.dup2(2, 1)
    replies, forwarded = os.pipe()
    read_reply = open(replies, "rb").readline
    return WireChannel(read_reply, partial(write_all, report), partial(write_all, output), exit_now), forwarded


def job_has_come(within_seconds: float = 0) -> bool:
    return bool(select.select([sys.stdin], [], [], within_seconds)[0])


def receive_job() -> bytes:
    """Exit if the input closes early. That is how a waiting container ends when the bot has died."""
    job = sys.stdin.buffer.readline()
    if not job.endswith(b"\n"):
        exit_now()
    return job


def raise_oom_score() -> None:
    """Have the kernel kill the member's processes first, so that the supervisor can report it."""
    try:
        with open("/proc/self/oom_score_adj", "w") as score:
            score.write("1000")
    except OSError:
        pass


def check_confinement() -> str:
    from harness.runtime.self_check import read_limits, require_system_calls

    require_system_calls()
    return to_json(read_limits())


def work(channel: WireChannel, deadline_pipe: int) -> NoReturn:
    # These are imported after the fork, because pages shared with the supervisor would be copied during the job.
    from harness.jobs import run_job
    from harness.warm_up import warm_up

    raise_oom_score()
    greeting = check_confinement() if os.environ.pop("DUNDER_SELF_CHECK", None) else ""
    os.register_at_fork(after_in_child=channel.stop_reporting)
    empty_input = os.open(os.devnull, os.O_RDONLY)
    channel.ready(greeting)
    is_busy = os.environ.pop("DUNDER_BUSY", None) is not None
    job_has_come(BUSY_WARM_UP_DELAY_SECONDS if is_busy else WARM_UP_DELAY_SECONDS)
    warm_up(job_has_come)
    gc.enable()

    job = from_json(receive_job())
    os.dup2(empty_input, 0)
    write(deadline_pipe, bytes([job["deadlineSeconds"]]))
    os.close(deadline_pipe)
    channel.start()
    try:
        run_job(job, channel)
        channel.end("finished")
    except MemoryError:
        channel.abort("memory")
    finally:
        exit_now()


def main() -> NoReturn:
    if os.getpid() != 1:
        sys.exit("The harness kills every other process after a job, so it runs only as process 1 of a container.")
    channel, forwarded = open_channel()
    reading, writing = os.pipe()
    worker = os.fork()
    if worker == 0:
        os.close(reading)
        os.close(forwarded)
        work(channel, writing)
    os.close(writing)
    supervise(worker, reading, forwarded, channel)


main()

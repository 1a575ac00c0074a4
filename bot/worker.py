"""Runs heavy functions in a child process: in a thread they would share the interpreter and memory with the pushes."""

import asyncio
import contextlib
import logging
import math
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import traceback
import weakref
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import IO, Any, NamedTuple, TypeVar

logger = logging.getLogger(__name__)

T = TypeVar("T")

DEADLINE_SECONDS = 120.0
MEMORY_BYTES = 1_000_000_000
_IDLE_SECONDS = 5.0  # a run of files pays for one start of Python
_NICENESS = 5  # any lower a priority, and a busy host would starve the child past its deadline
_LENGTH_BYTES = 8
# Only these reach the child, so the token, webhook addresses and proxy passwords do not.
_INHERITED = (
    *("PATH", "HOME", "LANG", "LC_", "TZ", "TMP", "TEMP", "XDG_", "PYTHON", "MPLCONFIGDIR", "LD_LIBRARY_PATH"),
    *("SYSTEMROOT", "WINDIR", "USERPROFILE", "LOCALAPPDATA"),
)
_CRASHED = "処理が異常終了しました"


class WorkerError(Exception):
    """The function did not finish. The text names the file and the reason, in Japanese."""


class _Job(NamedTuple):
    call: bytes  # pickled apart, so that a failure to import the function is reported like any other
    expected: tuple[type[Exception], ...]
    deadline: float


class _WorkerReply(NamedTuple):
    value: Any = None
    error: Exception | None = None  # one of those expected
    out_of_memory: bool = False
    crash: str = ""  # a traceback


class _Terms(NamedTuple):
    expected: tuple[type[Exception], ...]
    deadline: float
    memory: int


# Between jobs a child waits here, with the timer that will end it, for any worker on the same terms.
_idle: dict[_Terms, tuple["_Child", asyncio.TimerHandle]] = {}


def end_idle_children() -> None:
    for terms in list(_idle):
        _end_idle(terms)


def _end_idle(terms: _Terms) -> None:
    if child := _take_idle(terms):
        child.kill()


def _take_idle(terms: _Terms) -> "_Child | None":
    if terms not in _idle:
        return None
    child, timer = _idle.pop(terms)
    timer.cancel()
    return child


class Worker:
    """A runner of one job at a time.

    A child starts when none is idle, and ends when idle, on any failure, or with the bot.
    """

    def __init__(
        self, *expected: type[Exception], deadline: float = DEADLINE_SECONDS, memory: int = MEMORY_BYTES
    ) -> None:
        self._terms = _Terms(expected, deadline, memory)
        self._turn = asyncio.Lock()
        self._child: _Child | None = None  # only during a job

    async def run(self, function: Callable[..., T], *arguments: object, name: str) -> T:
        """Runs a module's own function in the child. `name` is for errors. Raises an expected error, or WorkerError."""
        job = _Job(pickle.dumps((function, arguments)), self._terms.expected, self._terms.deadline)
        async with self._turn:
            try:
                reply = await self._ask(job, name)
            except BaseException:
                self._kill_child()
                raise
            self._release_child()
        if reply.error:
            raise reply.error
        value: T = reply.value
        return value

    def _kill_child(self) -> None:
        if self._child:
            self._child.kill()
            self._child = None

    def _release_child(self) -> None:
        assert self._child
        _end_idle(self._terms)  # another worker's, which ran at the same time
        timer = asyncio.get_running_loop().call_later(_IDLE_SECONDS, _end_idle, self._terms)
        _idle[self._terms] = self._child, timer
        self._child = None

    async def _ask(self, job: _Job, name: str) -> _WorkerReply:
        self._child = _take_idle(self._terms)
        try:
            if self._child is None or not self._child.is_alive:
                self._kill_child()
                self._child = _Child(self._terms.memory)
            reply = await asyncio.wait_for(self._child.ask(job), job.deadline)
        except TimeoutError:
            raise WorkerError(f"{name}: {job.deadline:g}秒以内に処理が終わりませんでした") from None
        except (EOFError, BrokenPipeError):
            raise WorkerError(f"{name}: {_CRASHED}") from None
        except OSError as error:
            raise WorkerError(f"{name}: 処理を開始できません({error.strerror})") from error
        if reply.out_of_memory:
            raise WorkerError(f"{name}: 処理に必要なメモリが上限({self._terms.memory // 1_000_000:,}MB)を超えました")
        if reply.crash:
            logger.error("the worker failed on %r:\n%s", name, reply.crash)
            raise WorkerError(f"{name}: {_CRASHED}")
        return reply


class _Child:
    def __init__(self, memory: int) -> None:
        environment = {name: value for name, value in os.environ.items() if name.startswith(_INHERITED)}
        environment["PYTHONPATH"] = os.pathsep.join(sys.path)
        environment["OPENBLAS_NUM_THREADS"] = "1"  # numpy would reserve memory for every core
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", f"from bot.worker import serve; serve({memory})"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=environment,
        )
        self._thread = ThreadPoolExecutor(1)  # asyncio's own few threads must stay free to look up host names
        self._kill = weakref.finalize(self, self._process.kill)

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def ask(self, job: _Job) -> asyncio.Future[_WorkerReply]:
        return asyncio.wrap_future(self._thread.submit(self._exchange, job))

    def kill(self) -> None:
        self._kill()
        self._thread.submit(self._process.communicate)  # closes the pipes, and leaves no zombie
        self._thread.shutdown(wait=False)

    def _exchange(self, job: _Job) -> _WorkerReply:
        assert self._process.stdin and self._process.stdout
        _send(self._process.stdin, pickle.dumps(job))
        reply: _WorkerReply = pickle.loads(_receive(self._process.stdout))
        return reply


def serve(memory: int) -> None:
    """Runs jobs, in the child, until the parent ends."""
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # what a library prints must not pass for a reply
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to act on
    jobs: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(jobs,), daemon=True).start()
    _limit(memory)
    while True:
        job: _Job = pickle.loads(jobs.get())
        _end_after(math.ceil(job.deadline) + 1)
        _send(replies, _attempt(job))
        _end_after(0)


def _listen(jobs: queue.SimpleQueue[bytes]) -> None:
    """Queues jobs, and exits when the pipe closes.

    It closes however the parent ends, so even after `kill -9` no child is left.
    """
    try:
        while True:
            jobs.put(_receive(sys.stdin.buffer))
    finally:
        os._exit(0)


def _limit(memory: int) -> None:
    if sys.platform != "win32":
        import resource

        os.nice(_NICENESS)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with contextlib.suppress(ValueError, OSError):  # a lower cap is in force, or this is macOS, which has none
            resource.setrlimit(resource.RLIMIT_AS, (memory, memory))


def _end_after(seconds: int) -> None:
    """Sets an alarm, to end an orphan that is stuck in C code, where `_listen` gets no turn. 0 calls it off."""
    if sys.platform != "win32":
        signal.alarm(seconds)


def _attempt(job: _Job) -> bytes:
    try:
        function, arguments = pickle.loads(job.call)
        return pickle.dumps(_WorkerReply(function(*arguments)))
    except MemoryError:
        pass  # the reply is made below, once the traceback has let go of the memory
    except job.expected as error:
        return pickle.dumps(_WorkerReply(error=error))
    except Exception:
        return pickle.dumps(_WorkerReply(crash=traceback.format_exc()))
    return pickle.dumps(_WorkerReply(out_of_memory=True))


def _send(pipe: IO[bytes], data: bytes) -> None:
    pipe.write(len(data).to_bytes(_LENGTH_BYTES))
    pipe.write(data)
    pipe.flush()


def _receive(pipe: IO[bytes]) -> bytes:
    length = int.from_bytes(pipe.read(_LENGTH_BYTES))
    data = pipe.read(length)
    if not length or len(data) < length:
        raise EOFError
    return data

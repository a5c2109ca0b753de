"""Hand rows to a pool in chunks, so that easy rows are cheap and a hard or fatal one stands alone."""

from collections import deque
from collections.abc import Iterator
from itertools import islice
from typing import Protocol

from .work import Chunk, Crash, Finished, Job, Reply, Task

_MAX_CHUNK_ROWS = 256


class Pool(Protocol):
    @property
    def capacity(self) -> int:
        """The number of chunks that may be out at once."""

    @property
    def chunk_seconds(self) -> float:
        """The time that a chunk should take."""

    def submit(self, chunk: Chunk) -> None: ...
    def collect(self) -> list[Reply | Crash]: ...
    def close(self) -> None: ...


class Dispatcher:
    """Solves `tasks` in a pool, and yields them in groups as they finish, in any order."""

    def __init__(self, job: Job, tasks: Iterator[Task], pool: Pool) -> None:
        self._job, self._tasks, self._pool = job, tasks, pool
        self._returned: deque[Task] = deque()
        self._alone: deque[Task] = deque()
        self._crashed_alone: set[int] = set()
        self._chunk_rows = 1
        self._out = 0

    def __iter__(self) -> Iterator[list[Finished]]:
        self._refill()
        while self._out:
            finished: list[Finished] = []
            for answer in self._pool.collect():
                self._out -= 1
                finished += self._retry(answer) if isinstance(answer, Crash) else self._accept(answer)
            try:
                self._refill()  # first, so that workers do not wait for the disk
            except Exception:
                yield finished
                raise
            if finished:
                yield finished

    def _refill(self) -> None:
        while self._out < self._pool.capacity and (tasks := self._next_tasks()):
            self._pool.submit(Chunk(tasks, self._pool.chunk_seconds))
            self._out += 1

    def _next_tasks(self) -> list[Task]:
        if self._alone:
            return [self._alone.popleft()]
        tasks = [self._returned.popleft() for _ in range(min(self._chunk_rows, len(self._returned)))]
        return tasks + list(islice(self._tasks, self._chunk_rows - len(tasks)))

    def _accept(self, reply: Reply) -> list[Finished]:
        self._alone += reply.hard
        self._returned += reply.untouched
        fitting = int(len(reply.finished) * self._pool.chunk_seconds / max(reply.seconds, 1e-6))
        # Slow growth keeps one easy row among hard ones from drawing them into a chunk.
        self._chunk_rows = max(1, min(fitting, 2 * self._chunk_rows, _MAX_CHUNK_ROWS))
        return reply.finished

    def _retry(self, crash: Crash) -> list[Finished]:
        """Fail a row only when it has twice died alone: one death may have come from outside."""
        tasks = crash.chunk.tasks
        if len(tasks) == 1:
            if tasks[0].number in self._crashed_alone:
                return [self._job.failure(tasks[0], f"the worker died twice on this row ({crash.cause})")]
            self._crashed_alone.add(tasks[0].number)
        self._alone += tasks
        return []

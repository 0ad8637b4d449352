"""Running long kernels on a second thread, while the first one goes on with Python code.

A thread needs the GIL between two kernels, and waits up to 5 ms for it while the tokenizer runs.
So the second thread gets nothing but single calls of kernels. Work that has such calls is a
generator, which yields each one and is sent its result. Its own code stays on the first thread.
"""

import os
from collections.abc import Callable, Generator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import suppress
from queue import SimpleQueue
from threading import Thread
from typing import Any, Generic, Self, TypeVar

Result = TypeVar("Result")
Steps = Generator[Callable[[], Any], Any, Result]

#: With more unfinished work than this, the first thread helps before it starts any more.
_MOST_UNFINISHED = 4


def finished(steps: Steps[Result]) -> Result:
    """Do all of the work on this thread."""
    answer = None
    try:
        while True:
            answer = steps.send(answer)()
    except StopIteration as end:
        return end.value


def has_a_second_core() -> bool:
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return (usable or 1) > 1


class Work(Generic[Result]):
    """Some steps. Until they have a `result`, they wait for a `call`, which has a `future`."""

    result: Result
    call: Callable[[], Any] | None = None
    future: Future

    def __init__(self, steps: Steps[Result]) -> None:
        self.steps = steps


class SecondThread:
    """The thread lives only inside a `with` block, so a later fork finds none.

    It is not a `ThreadPoolExecutor`, which refuses all work once the main thread has ended.
    """

    #: Until this is set there is no thread, and work is finished as soon as it is started.
    is_in_use = False
    #: Whether there is something to `collect`.
    has_returned = False

    def __init__(self) -> None:
        self._unfinished: list[Work] = []
        self._calls: SimpleQueue[tuple[Callable[[], Any], Future] | None] = SimpleQueue()
        self._thread: Thread | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        if self._thread is not None and self._thread.is_alive():
            self._calls.put(None)
            self._thread.join()

    def _submit(self, call: Callable[[], Any]) -> Future:
        if self._thread is None:
            self._thread = Thread(target=self._serve, name="spacy-chunkers", daemon=True)
            with suppress(RuntimeError):  # if no thread can start, `finish` makes every call
                self._thread.start()
        future: Future = Future()
        self._calls.put((call, future))
        return future

    def _serve(self) -> None:
        for call, future in iter(self._calls.get, None):
            if future.set_running_or_notify_cancel():
                try:
                    future.set_result(call())
                except BaseException as error:
                    future.set_exception(error)

    def start(self, steps: Steps[Result]) -> Work[Result]:
        work = Work(steps)
        if not self.is_in_use:
            work.result = finished(steps)
            return work
        self._go_on(work, None)
        self._unfinished.append(work)
        self.collect()
        if len(self._unfinished) > _MOST_UNFINISHED:
            self.finish(self._unfinished[0])
        return work

    def finish(self, work: Work[Result]) -> Result:
        """Until the result is there, this thread takes over calls that have not begun."""
        self.collect()
        while work.call is not None:
            latest_first = reversed(self._unfinished)
            waiting = next((other for other in latest_first if other.future.cancel()), None)
            if waiting is not None and waiting.call is not None:
                self._go_on(waiting, waiting.call())
            else:
                wait([other.future for other in self._unfinished], return_when=FIRST_COMPLETED)
            self.collect()
        return work.result

    def _go_on(self, work: Work, answer: Any) -> None:
        try:
            work.call = work.steps.send(answer)
        except StopIteration as end:
            work.result, work.call = end.value, None
        else:
            work.future = self._submit(work.call)
            work.future.add_done_callback(self._note_return)

    def _note_return(self, _: Future) -> None:
        self.has_returned = True

    def collect(self) -> None:
        """Go on with the work whose calls have returned."""
        self.has_returned = False
        for work in self._unfinished:
            if work.call is not None and work.future.done():
                self._go_on(work, work.future.result())
        self._unfinished = [work for work in self._unfinished if work.call is not None]

"""Running a task per file: here, on local processes or on a Dask cluster."""

import pickle
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from multiprocessing import get_context
from pathlib import Path
from typing import Annotated, Any

import typer

from ..errors import ChunkerError

#: Each file with its task, which must pickle.
Tasks = Sequence[tuple[Path, Callable[[], Any]]]

NProcess = Annotated[
    int, typer.Option(min=1, help="The number of processes. Each takes whole files.")
]
Scheduler = Annotated[
    str | None,
    typer.Option(metavar="ADDRESS", help="Process the files on the Dask cluster at this address."),
]


def _on_processes(tasks: Tasks, n_process: int) -> Iterator[Any]:
    pool = ProcessPoolExecutor(min(n_process, len(tasks)), get_context("spawn"))
    try:
        for future in as_completed([pool.submit(task) for _, task in tasks]):
            yield future.result()
    except BrokenProcessPool:
        raise ChunkerError("A worker died. Run the command again to finish the rest.") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _on_cluster(tasks: Tasks, scheduler: str, report: Callable[[str], None]) -> Iterator[Any]:
    try:
        import distributed
    except ImportError:
        raise ChunkerError("--scheduler needs Dask. Install spacy-chunkers' dask extra.") from None

    def unpickle_and_call(payload: bytes) -> bytes:
        """Dask sends a local function by value, so the scheduler need not import this package."""
        return pickle.dumps(pickle.loads(payload)())

    with distributed.Client(scheduler, set_as_default=False) as client:
        sources = {
            client.submit(unpickle_and_call, pickle.dumps(task), pure=False): source
            for source, task in tasks
        }
        for future in distributed.as_completed(list(sources), loop=client.loop):
            try:
                yield pickle.loads(future.result())
            except ImportError as error:
                raise ChunkerError(
                    f"A Dask worker cannot run the job ({error}). Install the same version of "
                    "spacy-chunkers on every worker."
                ) from None
            except distributed.KilledWorker:
                source = sources[future]
                report(f"{source} was not chunked: its workers kept dying. Split it, and rerun.")
            future.release()


def results_of(
    tasks: Tasks, *, n_process: int, scheduler: str | None, report: Callable[[str], None]
) -> Iterator[Any]:
    """In the order in which they finish. The largest files start first."""
    tasks = sorted(tasks, key=lambda task: -task[0].stat().st_size)
    if scheduler is not None and tasks:
        return _on_cluster(tasks, scheduler, report)
    if n_process > 1 and len(tasks) > 1:
        return _on_processes(tasks, n_process)
    return (task() for _, task in tasks)

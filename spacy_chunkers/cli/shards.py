"""One output file per input file, here, on local processes or on a Dask cluster."""

import glob
import pickle
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass
from functools import partial
from multiprocessing import get_context
from pathlib import Path

from tqdm import tqdm

from ..errors import ChunkerError
from ..formats.inputs.files import list_files
from ..storage import atomic_write
from .job import Job, Tally
from .manifest import Manifest
from .texts import check_outside


@dataclass(frozen=True)
class Shard:
    source: Path
    target: Path

    @property
    def log(self) -> Path:
        """Lists the bad records. It is hidden, so the output folder can be read as a corpus."""
        return self.target.with_name(f".{self.target.name}.errors")

    @property
    def is_done(self) -> bool:
        return self.target.exists() and self.target.stat().st_mtime >= self.source.stat().st_mtime


def plan(inputs: list[Path], folder: Path, suffix: str) -> list[Shard]:
    """An input keeps the name that it was given by, also if that is a link's."""
    folder = folder.resolve()
    shards: dict[Path, Path] = {}
    for root in map(Path.absolute, inputs):
        for file in list_files(root):
            name = file.relative_to(root) if root.is_dir() else Path(file.name)
            for above in name.parents if root.is_dir() else ():
                check_outside(folder, root / above)
            target = folder / f"{name}{suffix}"
            if shards.setdefault(target, file) != file:
                raise ChunkerError(
                    f"{file} and {shards[target]} would both be written to {target}. Pass their "
                    "common parent folder as the input."
                )
    sources = {source.resolve() for source in shards.values()}
    for target in sources.intersection(map(Path.resolve, shards)):
        raise ChunkerError(f"The output {target} is also an input. Choose another folder.")
    return [Shard(source, target) for target, source in shards.items()]


def process(job: Job, shard: Shard) -> list[str]:
    """Write a shard, whole or not at all, and return its faults."""
    faults: list[str] = []
    tally = Tally(faults.append)
    output = job.output(job.records(shard.source), tally)
    try:
        with atomic_write(shard.target) as file:
            file.writelines(output)
            if tally.every_record_failed:
                raise ChunkerError("every record is bad")
            shard.log.unlink(missing_ok=True)
            if faults:
                with atomic_write(shard.log) as log:
                    log.write("\n".join([*faults, ""]).encode(errors="replace"))
    except (ChunkerError, OSError) as error:
        faults.append(f"{shard.source} was not chunked: {error}")
    return faults


def _on_processes(job: Job, shards: list[Shard], n_process: int) -> Iterator[list[str]]:
    pool = ProcessPoolExecutor(min(n_process, len(shards)), get_context("spawn"))
    try:
        for future in as_completed([pool.submit(process, job, shard) for shard in shards]):
            yield future.result()
    except BrokenProcessPool:
        raise ChunkerError("A worker died. Run the command again to finish the rest.") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _on_cluster(job: Job, shards: list[Shard], scheduler: str) -> Iterator[list[str]]:
    try:
        import distributed
    except ImportError:
        raise ChunkerError("--scheduler needs Dask. Install spacy-chunkers' dask extra.") from None

    def unpickle_and_call(payload: bytes) -> list[str]:
        """Dask sends a local function by value, so the scheduler need not import this package."""
        return pickle.loads(payload)()

    payloads = [pickle.dumps(partial(process, job, shard)) for shard in shards]
    with distributed.Client(scheduler, set_as_default=False) as client:
        futures = [client.submit(unpickle_and_call, payload, pure=False) for payload in payloads]
        for future in distributed.as_completed(futures, loop=client.loop):
            try:
                yield future.result()
            except ImportError as error:
                raise ChunkerError(
                    f"A Dask worker cannot run the job ({error}). Install the same version of "
                    "spacy-chunkers on every worker."
                ) from None
            except distributed.KilledWorker:
                source = shards[futures.index(future)].source
                yield [f"{source} was not chunked: its workers kept dying. Split it, and rerun."]
            future.release()


def run(
    job: Job,
    shards: list[Shard],
    *,
    folder: Path,
    n_process: int,
    scheduler: str | None,
    report: Callable[[str], None],
) -> int:
    """Process the shards that are not done, and return how many they were."""
    manifest, waiting = Manifest(folder), []
    for shard in shards:
        if not shard.is_done:
            waiting.append(shard)
            continue
        manifest.check(shard.target, job.kind)
        if shard.log.exists():
            for fault in shard.log.read_text("utf-8").splitlines():
                report(fault)
    manifest.record([shard.target for shard in waiting], job.kind)
    waiting.sort(key=lambda shard: -shard.source.stat().st_size)
    if scheduler is not None and waiting:
        results = _on_cluster(job, waiting, scheduler)
    elif n_process > 1 and len(waiting) > 1:
        results = _on_processes(job, waiting, n_process)
    else:
        results = (process(job, shard) for shard in waiting)
    for faults in tqdm(results, total=len(waiting), unit="shard", desc="Chunking", disable=None):
        for fault in faults:
            report(fault)
    targets = {shard.target for shard in waiting}
    for parent in {target.parent for target in targets}:  # what killed workers left behind
        for leftover in glob.glob(".*.partial", root_dir=parent):
            if parent / leftover[1:].rsplit(".", 2)[0] in targets:
                (parent / leftover).unlink(missing_ok=True)
    return len(waiting)

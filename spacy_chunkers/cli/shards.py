"""One output file per input file, so that a run can be resumed."""

import glob
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from tqdm import tqdm

from ..errors import ChunkerError
from ..formats.inputs.files import list_files
from ..storage import atomic_write
from .job import Job, Tally
from .manifest import Manifest
from .texts import check_outside
from .workers import results_of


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
    tasks = [
        (shard.source, partial(process, job.for_task(n), shard)) for n, shard in enumerate(waiting)
    ]
    results = results_of(tasks, n_process=n_process, scheduler=scheduler, report=report)
    for faults in tqdm(results, total=len(waiting), unit="shard", desc="Chunking", disable=None):
        for fault in faults:
            report(fault)
    targets = {shard.target for shard in waiting}
    for parent in {target.parent for target in targets}:  # what killed workers left behind
        for leftover in glob.glob(".*.partial", root_dir=parent):
            if parent / leftover[1:].rsplit(".", 2)[0] in targets:
                (parent / leftover).unlink(missing_ok=True)
    return len(waiting)

"""Records what the installed release does. It also runs on every earlier release."""

import csv
import gzip
import io
import json
import pickle
import runpy
import shlex
import shutil
import subprocess
import sys
from contextlib import chdir
from importlib.metadata import distribution
from pathlib import Path
from tempfile import TemporaryDirectory

import spacy
from spacy.tokens import DocBin

INPUTS = Path(__file__).parent / "inputs"
STORED_TEXT = "It rained. The teacher's old car has been blocking a very narrow gate."


def programs(release):
    found = runpy.run_path(release / "programs.py")
    return {name: value for name, value in found.items() if name.startswith("program_")}


def commands(release):
    return (release / "commands.txt").read_text("utf-8").splitlines()


def as_json(value):
    return json.loads(json.dumps(value))


def without_scores(value):
    """A score changes with the bundled weights, so only its type is kept."""
    if isinstance(value, dict):
        return {
            k: type(v).__name__ if k == "score" else without_scores(v) for k, v in value.items()
        }
    return list(map(without_scores, value)) if isinstance(value, list) else value


def command_result(arguments, status, output):
    """The exit status, and what another program would read of the output."""
    result = {"status": status}
    if arguments[0] == "chunk" and "csv" in arguments:
        table = csv.DictReader(io.StringIO(output.removeprefix("\ufeff")))
        result |= {"rows": without_scores(list(table)), "header": table.fieldnames}
    elif arguments[0] == "chunk" and "jsonl" in arguments:
        result["records"] = without_scores(list(map(json.loads, output.splitlines())))
    elif arguments[0] == "chunk":
        result["lines"] = output.splitlines()
    written = Path(arguments[arguments.index("--output") + 1] if "--output" in arguments else "?")
    if written.is_dir():
        result["files"] = {path.name: True for path in written.glob("[!.]*")}
    elif written.suffix == ".json" and written.exists():
        result["fields"] = dict.fromkeys(json.loads(written.read_text("utf-8")), True)
    return result


def run_command(arguments):
    done = subprocess.run([sys.executable, "-m", "spacy_chunkers", *arguments], capture_output=True)
    return command_result(arguments, done.returncode, done.stdout.decode())


def described(spans):
    return [[span.text, span.label_, span.root.text] for span in spans]


def store_doc(release):
    nlp = spacy.blank("en")
    nlp.add_pipe("english_chunker", config={"noun_chunks": True})
    doc = nlp(STORED_TEXT)
    (release / "doc.pickle.gz").write_bytes(gzip.compress(pickle.dumps(doc), mtime=0))
    (release / "doc.bytes").write_bytes(doc.to_bytes())
    DocBin(docs=[doc]).to_disk(release / "doc.spacy")
    found = {"chunks": described(doc.spans["chunks"]), "noun_chunks": described(doc.noun_chunks)}
    for group in doc.spans.values():  # JSON holds no attributes of a group
        group.attrs.clear()
    (release / "doc.json").write_text(json.dumps(doc.to_json()) + "\n", "utf-8")
    return found


def configs(factories=()):
    """Of these factories, or else of all."""
    found, entries = {}, distribution("spacy-chunkers").entry_points
    for name in factories or [entry.name for entry in entries.select(group="spacy_factories")]:
        nlp = spacy.blank("en")
        nlp.add_pipe(name)
        found[name] = nlp.config["components"][name]
    return found


def record(release):
    with TemporaryDirectory() as folder, chdir(folder):
        shutil.copytree(INPUTS, folder, dirs_exist_ok=True)
        results = {
            "configs": configs(),
            "programs": {name: program() for name, program in programs(release).items()},
            "commands": {line: run_command(shlex.split(line)) for line in commands(release)},
            "doc": store_doc(release),
        }
    (release / "results.json").write_text(json.dumps(results, indent=1) + "\n", "utf-8")


if __name__ == "__main__":
    record(Path(sys.argv[1]).resolve())

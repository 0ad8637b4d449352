"""What to expect in a language that is not bundled. It needs the work folder of a build."""

from dataclasses import replace
from pathlib import Path

from scripts.distil.teaching.export import write_teacher
from scripts.distil.teaching.teach import teach
from scripts.languages.recipe import SHARED_EPOCHS, recipe_for

from ..english.accuracy import calibration_error, chunked, f_score
from ..harness import ACCURACY_PAGE, Result, Run, write_table
from ..languages.accuracy import from_own_gold, pretrained, read
from .accuracy import ACCURATE

LEFT_OUT = {
    "da": "Indo-European",
    "fi": "Uralic",
    "he": "Afro-Asiatic",
    "id": "Austronesian",
    "tr": "Turkic",
}
_FOLDER = "left_out"


def scores(run: Run, lang: str, teacher: Path) -> Result:
    nlp = pretrained(lang, ACCURATE)
    nlp.get_pipe(ACCURATE).from_bytes(teacher.read_bytes())
    examples = chunked(nlp, read(run, nlp).docs)
    return {"f": f_score(examples), "calibration": calibration_error(examples)}


def report(run: Run, work: Path, encoder: Path) -> None:
    """One teacher is trained as the shared one is, but without any of the five languages."""
    recipe = replace(recipe_for(work, without=LEFT_OUT), family=_FOLDER)
    teacher = work / _FOLDER / "teacher.bin"
    if not teacher.exists():
        teach(recipe, work, encoder, SHARED_EPOCHS)
        write_teacher(recipe, work, encoder, teacher)
    rows = []
    for lang, family in LEFT_OUT.items():
        found = run.measure(f"tiers_left_out_{lang}", scores, lang, teacher)
        own = run.measure(f"languages_own_{lang}", from_own_gold, lang)["f"]
        cells = [found["f"], own, f"{found['f'] - own:+.2f}", f"{found['calibration']:.3f}"]
        rows.append([f"`{lang}`", family, *cells])
    header = [
        "Language",
        "Family",
        "F1, left out",
        "`phrase_chunker` on its own gold",
        "Difference",
    ]
    write_table(ACCURACY_PAGE, "left-out", [*header, "Calibration error"], rows)

"""What the network for many languages learns, and how much of each part of the data."""

from dataclasses import replace
from pathlib import Path

from spacy_chunkers import bundles

from ..distil.parts import load
from ..distil.recipe import Recipe
from .terse import shortened

TAGS = "X ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB".split()  # noqa: SIM905
VARIED = "varied"
#: The teacher reads this many shards of each language's gold. The student reads them all.
_TEACHERS_SHARDS = 3
#: A language that has less gold than this is seen more often, up to twice in an epoch.
_AMPLE_GOLD, _MOST_REPEATS = 30_000, 2.0
_WORDS_PER_LANGUAGE = 1500

#: Each tag has a second class, for the heads of chunks. The shares come with the data.
BASE = Recipe(
    bundle=bundles.load("languages"),
    labels=["ADJP", "ADVP", "NP", "PP", "SBAR", "VP"],
    word_classes=[(tag, tag) for tag in TAGS] * 2,
    first_head_class=len(TAGS),
    vary=shortened,
    teacher_shares={},
    student_shares={},
    final_shares={},
    held_out={},
    varied_part=VARIED,
    lexicon_size=0,
    n_hashed_rows=24_576,
    largest_row_weight=63,
    kept_shares=dict.fromkeys(("weight_ih", "weight_hh", "dense.weight"), 0.75),
)


def languages_in(work: Path) -> list[str]:
    """Those that have been converted."""
    return sorted(path.stem for path in work.glob("sizes/*.bin"))


def recipe_for(work: Path) -> Recipe:
    teachers, students, held = {}, {}, {}
    for lang in languages_in(work):
        sizes = load(work / "sizes" / f"{lang}.bin")
        gold = [name for name in sizes if name.startswith("gold_")]
        n_gold = sum(sizes[name] for name in gold)
        share = min(max(_AMPLE_GOLD / max(n_gold, 1), 1), _MOST_REPEATS)
        teachers |= dict.fromkeys(gold[:_TEACHERS_SHARDS], share)
        students |= dict.fromkeys(gold, share)
        held |= {name: 1.0 for name in sizes if name.startswith("held_")}
    return replace(
        BASE,
        teacher_shares=teachers,
        student_shares=students,
        final_shares=dict.fromkeys(held, 3.0),
        held_out=held,
        unlabelled=(*students, *held, VARIED),
        lexicon_size=_WORDS_PER_LANGUAGE * len(languages_in(work)),
    )

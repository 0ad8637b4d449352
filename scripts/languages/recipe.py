"""What the network for many languages learns, and how much of each part of the data."""

from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from spacy_chunkers import bundles
from spacy_chunkers.bundles.languages.families import FAMILIES

from ..distil.parts import load
from ..distil.recipe import Recipe
from .spellings import RESPELLINGS
from .terse import shortened

TAGS = "X ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB".split()  # noqa: SIM905
#: A head with one of these tags has a third class, for when it depends on the term before it.
_NOUNS = ["NOUN", "PROPN"]
#: The teacher reads this many shards of each language's gold. The student reads them all.
_TEACHERS_SHARDS = 3
#: The teacher for all languages trains for this many epochs.
SHARED_EPOCHS = 2
#: A language that has less gold than this is seen more often, up to twice in an epoch.
_AMPLE_GOLD, _MOST_REPEATS = 30_000, 2.0
#: The rows of the embedding that each language adds to its family's.
_WORDS_PER_LANGUAGE, _HASHED_PER_LANGUAGE = 1500, 1700
#: Chinese and Japanese have thousands of common characters.
_MORE_WORDS = {"ja": 2500, "zh": 3500}
#: The families whose teachers also read the spelling of some of their languages.
_SPELLED = {"eastern_asian": ("ja",)}
#: Those languages need more updates, so they are seen this often in an epoch, by two teachers.
_SPELLED_REPEATS, _SPELLED_TEACHERS = 5.0, 2
#: The last pass of a family's teacher sees this much of its gold, and of the held-out gold.
_FINAL_SHARE, _FINAL_HELD_SHARE = 0.3, 3.0
#: The parts that `augment` makes from labelled text start with this.
MADE = "made_"

#: Each tag has a second class, for the heads of chunks. The shares come with the data.
BASE = Recipe(
    bundle=bundles.load("languages"),
    labels=["ADJP", "ADVP", "NP", "PP", "SBAR", "VP"],
    word_classes=[(tag, tag) for tag in (*TAGS, *TAGS, *_NOUNS)],
    first_head_class=len(TAGS),
    first_dependent_class=2 * len(TAGS),
    vary=shortened,
    respellings=RESPELLINGS,
    teacher_shares={},
    student_shares={},
    final_shares={},
    held_out={},
    encoder="FacebookAI/xlm-roberta-base",
    revision="e73636d4f797dec63c3081bb6ed5c7b0bb3f2089",
    lexicon_size=0,
    batch_tokens=900,
    largest_row_weight=63,
    kept_shares=dict.fromkeys(("weight_ih", "weight_hh", "dense.weight"), 0.75),
)


def head_class(tag: str, *, is_dependent: bool = False) -> int:
    return 2 * len(TAGS) + _NOUNS.index(tag) if is_dependent else len(TAGS) + TAGS.index(tag)


def languages_in(work: Path) -> list[str]:
    """Those that have been converted."""
    return sorted(path.stem for path in work.glob("sizes/*.bin"))


def recipes_for(work: Path) -> list[Recipe]:
    """One per family that has a language in the work folder."""
    present = set(languages_in(work))
    return [recipe_for(work, name) for name, own in FAMILIES.items() if present.intersection(own)]


def recipe_for(work: Path, family: str = "", without: Collection[str] = ()) -> Recipe:
    """Without a family, it is that of the first teacher, which learns all languages."""
    languages = [lang for lang in languages_in(work) if not family or lang in FAMILIES[family]]
    languages = [lang for lang in languages if lang not in without]
    teachers, students, held = {}, {}, {}
    spelled = _SPELLED.get(family, ())
    for lang in languages:
        sizes = load(work / "sizes" / f"{lang}.bin")
        gold = [name for name in sizes if name.startswith("gold_")]
        n_gold = sum(sizes[name] for name in gold)
        share = min(max(_AMPLE_GOLD / max(n_gold, 1), 1), _MOST_REPEATS)
        repeats = _SPELLED_REPEATS if lang in spelled else share
        teachers |= dict.fromkeys(gold[:_TEACHERS_SHARDS], repeats)
        students |= dict.fromkeys(gold, share)
        held |= {name: 1.0 for name in sizes if name.startswith("held_")}
    recipe = replace(BASE, family=family, endings=tuple(f"_{lang}" for lang in languages))
    students |= dict.fromkeys(recipe.parts_in(work, MADE), 1.0)
    last_pass = {name: _FINAL_SHARE * share for name, share in teachers.items()}
    last_pass |= dict.fromkeys(held, _FINAL_HELD_SHARE)
    return replace(
        recipe,
        spelled_languages=spelled,
        n_teachers=_SPELLED_TEACHERS if spelled else 1,
        teacher_final_shares=last_pass if family else {},
        teacher_shares=teachers,
        student_shares=students,
        final_shares=dict.fromkeys(held, _FINAL_HELD_SHARE),
        held_out=held,
        unlabelled=(*students, *held),
        lexicon_size=sum(_MORE_WORDS.get(lang, _WORDS_PER_LANGUAGE) for lang in languages),
        n_hashed_rows=_HASHED_PER_LANGUAGE * len(languages),
    )

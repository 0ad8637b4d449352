"""What the English network learns, and how much of each part of the data."""

from spacy_chunkers import bundles

from ..distil.recipe import Recipe
from .tag_conventions import WORD_CLASSES, fix_classes

_TEACHER_SHARES = {
    **{"news": 1.3, "news_lower": 0.25, "masc": 0.8, "masc_informal": 0.6},
    **{"samples": 0.7, "gum": 0.4},
    **{"news_terse": 0.5, "trees_terse": 0.5, "trees_neighbours": 0.6},
}
_STUDENT_SHARES = {
    **{"news": 2.4, "news_lower": 1.2, "news_unsplit": 0.5, "news_swapped": 1.5},
    **{"masc": 1.8, "masc_lower": 0.35, "masc_informal": 1.8, "craft": 0.6, "gum": 1.2},
    **{"news_terse": 1.0, "trees_terse": 1.0, "trees_neighbours": 1.5, "made": 0.8},
    **{"stops": 0.8, "text_commands": 0.8, "text_dialogue": 0.8, "text_law": 0.8},
    **{"text_news": 2.0, "text_forum": 2.0, "text_recipes": 2.0, "text_social": 1.2},
}

RECIPE = Recipe(
    bundle=bundles.load("english"),
    labels=["ADJP", "ADVP", "CONJP", "INTJ", "LST", "NP", "PP", "PRT", "SBAR", "UCP", "VP"],
    word_classes=WORD_CLASSES,
    quote_classes=(("``", "PUNCT"), ("''", "PUNCT")),
    fix_classes=fix_classes,
    teacher_shares=_TEACHER_SHARES,
    student_shares=_STUDENT_SHARES,
    final_shares={"held_news": 3.0, "news": 1.0, "news_lower": 0.5, "listed": 3.0},
    teacher_final_shares={"held_news": 4.0, "news": 1.5, "masc": 0.2, "trees_terse": 0.1},
    held_out={"held_news": 0.4, "held_masc": 0.5, "held_craft": 0.1},
    unlabelled=(
        *("craft", "masc_lower", "news_unsplit", "samples", "stops", "made", "listed"),
        *("held_masc", "held_craft"),
    ),
    with_true_starts=(
        *("news", "news_lower", "news_unsplit", "news_swapped"),
        *("masc", "masc_lower", "craft", "gum", "stops"),
    ),
    teacher_only=("gum",),  # its trees are a parser's
    encoder="FacebookAI/roberta-base",
    revision="e2da8e2f811d1448a5b465c236feacd80ffbac7b",
    n_teachers=2,
    spelled_languages=("en",),
    lexicon_size=40_000,
)

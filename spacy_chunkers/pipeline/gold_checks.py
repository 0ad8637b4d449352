"""What a chunker refuses, or warns of, in its gold."""

from collections.abc import Iterator

from ..errors import ChunkerError
from ..learners.abilities import TakesPartialGold, takes_partial_gold
from ..learners.interface import Learner
from .reading.gold import Gold
from .reading.partial_gold import SKIPPED, UNKNOWN

_USE_PHRASE_CHUNKER = 'Use phrase_chunker, with model.members set to null or to ["shared"].'
TERM_LIST = (
    "Every text of the gold is one whole span, so it is a term list. A model learns nothing from "
    "it about the words around a span, and will label any text as a span. To mark the terms in "
    "real texts, run: spacy-chunkers suggest TEXTS --terms FILE"
)
#: Fewer texts than this may all be spans by chance.
_LEAST_TERMS = 3


def check_complete(gold: Gold, learner: Learner, name: str, coverage: float) -> None:
    has_unknown = any(span[2] == UNKNOWN for own in gold.unknown for span in own)
    if not takes_partial_gold(learner) and (has_unknown or any(gold.rejected) or coverage < 1):
        cause = "coverage is below 1" if coverage < 1 else "it has unknown words or rejected spans"
        raise ChunkerError(
            f"The model of '{name}' needs complete gold data, but this data is partial: {cause}. "
            + _USE_PHRASE_CHUNKER
        )


def warnings_about(gold: Gold, learner: Learner, name: str) -> Iterator[str]:
    """For gold that the learner has not been extended with yet."""
    has_skipped = any(span[2] == SKIPPED for own in gold.unknown for span in own)
    if has_skipped and not takes_partial_gold(learner):
        yield (
            f"The model of '{name}' treats the words of skipped spans as outside any span. "
            "phrase_chunker would treat them as unknown."
        )
    are_all_new = gold.labels and learner.labels and set(gold.labels).isdisjoint(learner.labels)
    if are_all_new and learner.is_trained and not isinstance(learner, TakesPartialGold):
        yield (
            f"The gold has the labels {gold.labels}, and none of those that '{name}' has learned: "
            f"{', '.join(learner.labels)}. It treats gold data as complete, so it will unlearn "
            "those. Annotate them too, or use phrase_chunker, which keeps them."
        )


def is_term_list(gold: Gold) -> bool:
    return len(gold.docs) >= _LEAST_TERMS and all(
        len(spans) == 1 and doc[spans[0][0] : spans[0][1]].text.strip() == doc.text.strip()
        for doc, spans in zip(gold.docs, gold.spans, strict=True)
    )

"""Training the filters and the scorers together (section 3)."""

from typing import NamedTuple

import numpy as np

from ....arrays import Labelled
from ...interface import progress
from ...settings import FilterRankSettings
from .cutoff import frequent_features
from .features import Structure, Tokens, most_keys
from .feedback import GoldPhrases, Pupil, Rules, feedback_pass
from .functions import Functions
from .layout import logged_vectors, new_log
from .search import most_phrases
from .vectors import Vectors

#: The functions are rearranged when this many vectors have been added. At first that is
#: often, since it is still unclear which features are common.
_FIRST_ROOM, _USUAL_ROOM = 128, 8192


class Counts(NamedTuple):
    filters: int
    scorers: int


def _gold_phrases(data: Labelled) -> GoldPhrases:
    place, spans = data.sentences.before, data.spans
    rows = np.column_stack([place[spans.start], place[spans.end - 1], spans.label])
    return GoldPhrases(rows.astype(np.int64), data.span_offsets)


def train(
    data: Labelled,
    tokens: Tokens,
    structure: Structure,
    counts: Counts,
    settings: FilterRankSettings,
) -> tuple[Functions, Functions]:
    """The averaged filters and scorers."""
    gold, longest = _gold_phrases(data), data.sentences.longest
    n_keys = most_keys(tokens, longest, counts.filters)

    def untrained(count: int, *, of_phrases: bool) -> Functions:
        table = frequent_features(
            tokens,
            structure,
            gold,
            n_labels=counts.scorers,
            room=n_keys,
            min_count=settings.min_count,
            phrases=of_phrases,
        )
        return Functions(table, Vectors.none(), count, settings.degree, together=not of_phrases)

    filters = untrained(counts.filters, of_phrases=False)
    scorers = untrained(counts.scorers, of_phrases=True)
    filter_clocks, scorer_clocks = np.zeros(counts.filters), np.zeros(counts.scorers)
    found = np.empty((most_phrases(longest, counts.scorers, structure.nested), 3), np.int64)
    rules = Rules(
        by_recognition=settings.feedback == "recognition",
        margin=float(settings.margin),
        tight_filters=settings.tight_filters,
    )
    room = _FIRST_ROOM
    for epoch in progress(range(settings.epochs), "epoch"):
        waiting = np.random.default_rng([settings.seed, epoch]).permutation(len(data))
        while len(waiting):
            filtering = Pupil(filters.layer(n_keys, room), new_log(room), filter_clocks)
            scoring = Pupil(scorers.layer(n_keys, room), new_log(room), scorer_clocks)
            n_done, n_for_filters, n_for_scorers = feedback_pass(
                filtering, scoring, tokens, structure, gold, waiting, rules, found
            )
            filters = filters.plus(logged_vectors(filtering.log, n_for_filters))
            scorers = scorers.plus(logged_vectors(scoring.log, n_for_scorers))
            waiting = waiting[n_done:]
            one_sentence_overflows = n_done == 0
            if room < _USUAL_ROOM or one_sentence_overflows:
                room *= 2
    return filters.averaged(filter_clocks), scorers.averaged(scorer_clocks)

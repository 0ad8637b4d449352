import numpy as np

from spacy_chunkers.features.punctuation import find_constraints
from spacy_chunkers.learners.abilities import text_rules
from spacy_chunkers.learners.english_phrases.features import reading
from spacy_chunkers.learners.english_phrases.outputs import DISTANCE_ROWS, LONGEST, PAIR_WIDTH
from spacy_chunkers.pipeline.reading.extract import extract
from spacy_chunkers.threads import finished


def features_of(nlp, text):
    learner = nlp.get_pipe("english_phrases").learner
    sentences, _ = extract([nlp.make_doc(text)], learner.inputs, "test", text_rules(learner))
    return finished(reading(learner.network, sentences, find_constraints(sentences).joins))[2]


def pair_scores(scorer, rows, first_column, second_column):
    """Indexed by the first token, the second, and the score's number."""
    first, second = (rows[:, at : at + PAIR_WIDTH] for at in (first_column, second_column))
    tokens = np.arange(len(rows))
    apart = scorer["distances"][DISTANCE_ROWS[LONGEST + tokens - tokens[:, None]]]
    hidden = np.maximum(first[:, None] + second + apart, 0)
    return hidden @ scorer["weights"].T + scorer["biases"]

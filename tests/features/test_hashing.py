import numpy as np
from hypothesis import given

from spacy_chunkers import Sentences
from spacy_chunkers.features.attributes import ABSENT
from spacy_chunkers.features.hashing import Templates
from spacy_chunkers.features.templates import parse_templates

from ..helpers import random_data, seeds


@given(seeds)
def test_keys_are_equal_exactly_when_the_features_are(seed):
    data, step = random_data(seed, 8, n_tags=2), 1 if seed % 2 else -1
    sentences, templates = data.sentences, parse_templates(["bias", "winnow"], labels=True)
    keys = Templates(templates).keys_given(sentences, data.tags, step)

    def value(i, name, offset):
        offset *= step if name == "label" else 1
        if -sentences.before[i] <= offset <= sentences.after[i]:
            return (data.tags if name == "label" else sentences.column(name))[i + offset]

    pairs = {
        ((template, *(value(i, *term) for term in template)), keys[i, t])
        for i in range(sentences.n_tokens)
        for t, template in enumerate(templates)
    }
    assert len(pairs) == len({feature for feature, _ in pairs}) == len({key for _, key in pairs})


def test_a_flag_that_is_off_gives_no_feature():
    sentences = Sentences(
        ("url", "word"), np.array([[ABSENT, 1], [5, 5]], np.uint64), np.array([0, 2])
    )
    keys = Templates.parse(["url[0]", "url[0] word[0]"]).keys(sentences)
    assert (keys != 0).tolist() == [[False, False], [True, True]]

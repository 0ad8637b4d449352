import pickle

import pytest

from spacy_chunkers import ChunkerError, bundles


def test_a_bundle_is_found_by_its_name_or_language_and_pickled_by_its_name():
    english = bundles.load("english")
    assert bundles.for_language("en") is english is pickle.loads(pickle.dumps(english))
    assert bundles.for_language("sw") is bundles.load(bundles.DEFAULT)
    with pytest.raises(ChunkerError, match="'english'"):
        bundles.load("elvish")

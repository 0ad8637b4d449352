import pytest

from .helpers import fact_of

CASES = [
    ('Bob said, "The road is icy. The bridge fell."', "Bob said"),
    ('"The bridge fell. The road is icy," Bob said.', "Bob said"),
    ("“The road is icy,” said Bob. “We waited. The bridge fell.”", "said Bob"),
    ('"The road is icy," Bob said. The bridge fell.', None),
    ('Bob said, "The road is icy." The bridge fell.', None),
    ('We crossed the "old" road. The bridge fell.', None),
]


@pytest.mark.parametrize(("text", "context"), CASES)
def test_every_sentence_of_a_quotation_hangs_on_its_speaker(whole, text, context):
    found = fact_of(whole(text), "fell").context
    assert (found and found.text) == context

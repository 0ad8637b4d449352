import pytest

from ..written import written
from .helpers import fact_of

CASES = [
    ('Bob said, "The road is icy. The bridge fell."', "Bob said"),
    ('"The bridge fell. The road is icy," Bob said.', "Bob said"),
    ("“The road is icy,” said Bob. “We waited. The bridge fell.”", "said Bob"),
    ('"The road is icy," Bob said. The bridge fell.', None),
    ('Bob said, "The road is icy." The bridge fell.', None),
    ('We crossed the "old" road. The bridge fell.', None),
    ('"It is safe," Bob said.\n\nEngineer Ann Lee: "The bridge fell."', "Engineer Ann Lee"),
    ('"It is safe," Bob said.\n\n"The bridge fell."', '"The bridge fell."'),
    ('"It is safe," Bob said. Ann frowned. "The bridge fell."', '"The bridge fell."'),
    ('Bob said, "It rained.\n\n"The bridge fell," Ann added.', "Ann added"),
]


@pytest.mark.parametrize(("text", "context"), CASES)
def test_every_sentence_of_a_quotation_has_its_speaker_as_context(text, context):
    found = fact_of(written(text), "fell").context
    assert (found and found.text) == context

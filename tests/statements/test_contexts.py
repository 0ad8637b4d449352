import pytest

from .helpers import fact_of

CASES = [
    ("Bob denied that Ann stole the car.", "stole", "Bob denied"),
    ("Bob denied that Ann stole the car.", "denied", None),
    ("Bob said Ann denied that she stole it.", "stole", "Bob said Ann denied"),
    ('"The road is icy," said Ann.', "is", "said Ann"),
    ("The claim that Ann stole the car is false.", "stole", "The claim"),
    ("According to the police, he slept.", "slept", "According to the police"),
    ("If it rains, we stay.", "stay", "If it rains"),
    ("If it rains, we stay.", "rains", "If"),
    ("We stay at home unless the sun shines.", "stay", "unless the sun shines"),
    ("Should you need help, call the desk.", "call", "Should you need help"),
    ("Users who break the rules lose access.", "break", "Users who break the rules"),
    ("Did Ann steal the car?", "steal", "Did Ann steal the car?"),
    ("Prices rose because demand grew.", "grew", None),
    ("We met the woman who wrote the book.", "wrote", None),
]


@pytest.mark.parametrize(("text", "verb", "context"), CASES)
def test_what_a_fact_hangs_on(whole, text, verb, context):
    found = fact_of(whole(text), verb).context
    assert (found and found.text) == context

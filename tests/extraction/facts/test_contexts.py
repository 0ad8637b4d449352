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
    ("Should you need help, contact the front desk.", "contact", "Should you need help"),
    ("Users who break the rules lose access.", "break", "Users who break the rules"),
    ("Did Ann steal the car?", "steal", "Did Ann steal the car?"),
    ("You may use it as long as you keep this notice.", "use", "as long as you keep this notice"),
    ("Lock the door in case a thief comes.", "Lock", "in case a thief comes"),
    ("We use cookies so that the site works.", "works", "so that"),
    ("The test shows how fast the heart beats.", "beats", "The test shows how fast"),
    ("The pump failed or the valve leaked.", "leaked", "The pump failed or the valve leaked"),
    ("We met a girl whose father bakes bread.", "bakes", "a girl"),
    ("A guest who smokes must leave.", "smokes", "A guest who smokes"),
    ("Life is easier now that the bridge has opened.", "opened", None),
    ("The rule stands in case law.", "stands", None),
    ("In case of fire, use the stairs.", "use", "In case of fire"),
    ("Until noon, the shop sells bread.", "sells", None),
    ("Prices rose because demand grew.", "grew", None),
    ("We met the woman who wrote the book.", "wrote", None),
]


@pytest.mark.parametrize(("text", "verb", "context"), CASES)
def test_what_a_fact_hangs_on(whole, text, verb, context):
    found = fact_of(whole(text), verb).context
    assert (found and found.text) == context

import pytest

from ..written import written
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
    ("Should you need help, call the desk.", "call", "Should you need help"),
    ("The council will not, if the vote fails, build it.", "build", "if the vote fails"),
    ("We do not know when the repair takes place.", "know", None),
    ("We do not know when the repair takes place.", "takes", "We do not know when"),
    ("Check the log if the job fails.", "Check", "if the job fails"),
    ("As prices rise, demand will fall, says Ann.", "fall", "says Ann"),
]
LIMITS = [
    ("The firm has not, as far as we know, paid the fine.", "paid", "as far as we know"),
    ("The firm has not, as far as we know, paid the fine.", "know", "as far as"),
    ("To the extent permitted by law, Acme is not liable.", "is", "To the extent permitted by law"),
    ("Except as required by law, we keep no logs.", "keep", "Except as required by law"),
    ("Subject to these terms, you may use it.", "use", "Subject to these terms"),
    ("In the event of a fire, the doors open.", "open", "In the event of a fire"),
    ("Where permitted by law, we record calls.", "record", "Where permitted by law"),
    ("The fee is subject to change.", "is", None),
    ("The bug lies in the event handler.", "lies", None),
]
MAY_NOT_EXIST = [
    ("No study has found a drug that cures it.", "cures", "No study has found a drug"),
    ("We are looking for a firm that ships to Peru.", "ships", "We are looking for a firm"),
    ("We did not find a hotel that allows dogs.", "allows", "We did not find a hotel"),
    ("We hope to hire a cook who knows Greek.", "knows", "We hope to hire a cook"),
    ("There is no sign of a drug that cured him.", "cured", "no sign of a drug"),
    ("A drug that cures it does not exist.", "cures", "A drug that cures it"),
    ("Bob says he has a dog that talks.", "talks", "Bob says"),
    ("We found a hotel that allows dogs.", "allows", None),
    ("We did not meet the woman who wrote the book.", "wrote", None),
]


@pytest.mark.parametrize(("text", "verb", "context"), [*CASES, *LIMITS, *MAY_NOT_EXIST])
def test_the_context_of_a_fact(text, verb, context):
    found = fact_of(written(text), verb).context
    assert (found and found.text) == context

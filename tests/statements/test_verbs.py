import pytest

from .helpers import fact_of

NEGATED = {
    "We do not collect or store passwords.": ("store", "do not store"),
    "We don't sell or share your data.": ("share", "don't share"),
    "We never sell, rent or share your address.": ("share", "never share"),
    "We do not sell cars or rent vans.": ("rent", "do not rent"),
    "The plan was not approved or funded.": ("funded", "was not funded"),
    "The firm has not, however, paid the fine.": ("paid", "has not paid"),
    "The shop no longer sells bread.": ("sells", "no longer sells"),
    "The museum is no longer open.": ("is", "is no longer"),
    "The drug neither inhibits nor blocks the enzyme.": ("blocks", "nor blocks"),
    "Didn't she pay the bill?": ("pay", "Didn't pay"),
    "Nobody signed the form.": ("signed", "signed"),
    "The shop sells no tickets.": ("sells", "sells"),
}
NOT_NEGATED = {
    "Ann not only sings but also dances.": ("sings", "not only sings"),
    "Ann did not pay but complained.": ("complained", "complained"),
    "Ann did not pay and went home.": ("went", "went"),
    "If not, stop the pump.": ("stop", "stop"),
    "No more than ten people came.": ("came", "came"),
    "The bridge was designed and built by a firm.": ("built", "was built"),
}


@pytest.mark.parametrize("text", [*NEGATED, *NOT_NEGATED])
def test_negation_and_auxiliaries(whole, text):
    verb, relation = (NEGATED | NOT_NEGATED)[text]
    fact = fact_of(whole(text), verb)
    assert (fact.as_text()[1], fact.is_negated) == (relation, text in NEGATED)

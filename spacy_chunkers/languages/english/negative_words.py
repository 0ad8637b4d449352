"""The words of negation, for the rules of triples and those of facts. It imports no numba."""

NEGATIONS = "not n't n’t nt never neither nor"
#: Before one of these, as in "not only", a negation denies nothing.
LIMITERS = "only just merely"

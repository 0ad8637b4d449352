"""Building the layers of `english_phrases`, on top of the finished English network.

Subjects and objects are taken before empty elements are dropped, because only a trace links a
relative or question word to its place. A dummy `it` is not the subject of the clause that it stands
for. CoNLL-2001 marks only clauses, so the other labels are masked there.

The teacher is twice as wide as the student. It labels CoNLL-2001, GUM and the text. The layer for
sentence starts is trained on randomly joined sentences. It reads the states of two neighbouring
tokens, and the punctuation and spacing of three. `phrases.bin` names the network that it fits.
"""

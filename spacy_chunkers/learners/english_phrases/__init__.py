"""The learner of `english_phrases`: phrases as pairs of a first and a last word.

A linear layer and three bidirectional LSTM layers, 128 wide and pruned to about two thirds of their
weights, read the chunk network's states and word vectors. Each token gets scores for opening and
closing a phrase. A pair is scored from a vector for each word and one for their distance.

Each main verb scores every word of its sentence as the head of its subject and of its object. The
phrase around that head gives the extent. A head in the `of` part of a noun phrase, as in
`dozens of homes`, stands for the whole phrase.
"""

"""Builds the English weights. See docs/development/models.md.

Data: the treebanks' chunks are adjusted to obey the punctuation rules. Copies are added in lower
case, with swapped words, with bullets, emoji, hashtags and chat interjections, and with ambiguous
full stops (`stops.py`). `terse.py` makes lines without articles. `tag_conventions.py` corrects
three habits of MASC's tags, such as `NN` for a year.

Teacher: two bidirectional LSTM layers read each word's mean states after layers 4 and 8 of the
frozen encoder, and learned rows for the word and its endings. Reading layers 2 and 6 too gives no
gain. Encoding takes most of the time. So the gold's states are kept on disk, at 3 KB per word, and
the chunk and phrase teachers label the text in one pass. `transformer_chunker` takes the mean of
two such teachers' scores. Each has a last short pass, mostly on news and its held-out end.

Student: a word's vector is the sum of rows for its lower-case form, its shape and its affixes. A
word class is a Penn tag and a universal tag together. Some training sentences are joined, or change
their letter case. The student also learns sentence starts. That output is not bundled, but it makes
the states useful to the layer that finds them. Each LSTM gate loses half of its inputs and three
eighths of its recurrent ones, and the dense layer half of its inputs.

A last short pass adds the held-out end of CoNLL-2000's training file, and repeats the lines of the
word lists. The calibration uses the student from before that pass. The bundled student was trained
in bfloat16.
"""

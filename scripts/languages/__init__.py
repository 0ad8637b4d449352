"""The recipe of the networks for many languages. There is one for each family.

- `convert` puts the treebanks' chunks, tags and heads on spaCy's tokens, and holds out the end of
  each treebank. Text fills each language up to 200,000 tokens or more, in shards of 20,000.
- `teach` encodes up to 60,000 gold tokens per language with the encoder's first eight layers. A
  token's features are the mean states, after layers 4 and 8, of the pieces that overlap it. Two
  bidirectional LSTM layers learn from those, first in all languages and then in each family.
  A last pass, for `transformer_chunker` only, adds the family's held-out gold.
- `label` keeps the teacher's four likeliest tags for each token of the text.
- `augment` makes commands and hyphenated adjectives by rule. It also copies Chinese, Korean and
  Vietnamese sentences onto the tokens of a word segmenter.
- `pieces` keeps the text's most frequent word pieces, all letters of the languages' scripts, and
  all punctuation. PCA reduces their embeddings to 96 columns.
- `distil` trains the students. Some sentences are joined, change their letter case, or lose their
  diacritics or their final punctuation. Some noun phrases become headings. A last pass adds the
  held-out gold.
- `bundle` calibrates each student from before that pass, writes the final one as integers, and
  counts each language's word lists.
- `teachers` calibrates the teachers, and writes their own layers for `transformer_chunker`.

A student has the English network's body, and keeps three quarters of each pruned layer. A word's
first 39 letters, with case and accents, are split into the pieces with the highest total score. The
vectors of the first piece, the last and their mean go through a hidden layer of 256. For a Chinese
character, the piece that covers it in the running text takes the place of the last. Rows per
language are added for the shape, the affixes and frequent words.

Each universal tag is two word classes, one of them for a chunk's head. Nouns and names have a
third, for a head that depends on the term before it.
"""

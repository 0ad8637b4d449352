"""The recipe of the network for many languages.

- `convert` puts the treebanks' chunks, tags and heads on spaCy's tokens, and holds out the end of
  each treebank. Text fills each language up to 240,000 tokens, in shards of 20,000.
- `teach` encodes up to 60,000 gold tokens per language with the encoder's first eight layers. Two
  bidirectional LSTM layers learn from each word's mean states after layers 4 and 8.
- `label` keeps the teacher's four likeliest tags for each token of the text.
- `pieces` keeps the text's 64,000 most frequent word pieces, all Latin, Cyrillic and Greek letters,
  and all punctuation. PCA reduces their embeddings to 96 columns.
- `distil` trains the student. Some sentences are joined, change their letter case or lose their
  final punctuation, and some noun phrases become headings. A last pass adds the held-out gold.
- `bundle` calibrates the student from before that pass, writes the final one as integers, and
  counts each language's word lists. The bundle's languages are those that have word lists.

The student has the English network's body, and keeps three quarters of each pruned layer. A word's
first 39 letters, with case and accents, are split into the pieces with the highest total score. The
vectors of the first piece, the last and their mean go through a hidden layer of 256. Rows per
language are added for the shape, the affixes and frequent words. Each universal tag is two word
classes, one of them for a chunk's head.
"""

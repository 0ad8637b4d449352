"""Gold Docs from files of any format, for `read_gold` and for `spacy train`."""

"""From Penn tags to universal parts of speech, where no syntax is at hand."""

_PENN_TAGS_OF = {
    "NOUN": "NN NNS",
    "PROPN": "NNP NNPS",
    "PRON": "PRP PRP$ WP WP$ EX",
    "VERB": "VB VBD VBG VBN VBP VBZ",
    "AUX": "MD",
    "ADJ": "JJ JJR JJS AFX",
    "ADV": "RB RBR RBS WRB",
    "ADP": "IN RP",
    "DET": "DT PDT WDT",
    "CCONJ": "CC",
    "NUM": "CD",
    "PART": "POS TO",
    "INTJ": "UH",
    "SYM": "SYM $ #",
    "X": "FW LS ADD GW XX",
    "PUNCT": ". , : `` '' -LRB- -RRB- ( ) HYPH NFP",
}
PENN_TO_UNIVERSAL = {tag: pos for pos, tags in _PENN_TAGS_OF.items() for tag in tags.split()}

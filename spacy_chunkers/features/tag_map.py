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

#: The morphology that a Penn tag implies whatever its word is, in Universal Dependencies' terms.
PENN_TO_MORPHOLOGY = {
    "NN": "Number=Sing",
    "NNS": "Number=Plur",
    "NNP": "Number=Sing",
    "NNPS": "Number=Plur",
    "JJ": "Degree=Pos",
    "JJR": "Degree=Cmp",
    "JJS": "Degree=Sup",
    "RBR": "Degree=Cmp",
    "RBS": "Degree=Sup",
    "VB": "VerbForm=Inf",
    "VBD": "Tense=Past|VerbForm=Fin",
    "VBG": "Aspect=Prog|Tense=Pres|VerbForm=Part",
    "VBN": "Aspect=Perf|Tense=Past|VerbForm=Part",
    "VBP": "Tense=Pres|VerbForm=Fin",
    "VBZ": "Number=Sing|Person=3|Tense=Pres|VerbForm=Fin",
    "MD": "VerbForm=Fin",
    "PRP": "PronType=Prs",
    "PRP$": "Poss=Yes|PronType=Prs",
    "WP$": "Poss=Yes",
    "CD": "NumType=Card",
}

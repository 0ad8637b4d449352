"""The words and the tags that the rules name. A word is the hash of its lower-case form."""

from spacy.strings import get_string_id
from spacy.tokens import Token


def _words(text: str) -> frozenset[int]:
    return frozenset(map(get_string_id, text.split()))


def word_of(token: Token) -> int:
    """A vocabulary that has no language, as a DocBin may be read with, knows no `token.lower`."""
    return token.lower or get_string_id(token.text.lower())


def _tags(text: str) -> frozenset[str]:
    return frozenset(text.split())


FINITE = _tags("VBP VBZ VBD MD")
VERBS = FINITE | _tags("VB VBN VBG")
PARTICIPLES = _tags("VBN VBG")
ADVERBS = _tags("RB RBR RBS")
NAMES = _tags("NNP NNPS")
COMMON_NOUNS = _tags("NN NNS")
NOUNS = NAMES | COMMON_NOUNS
QUESTION_WORDS = _tags("WDT WP WP$ WRB")
MARKS = _tags(", . : `` '' -LRB- -RRB- HYPH NFP _SP")

BE = _words("be am is are was were been being 's ’s 're ’re 'm ’m ai")
AUXILIARIES = BE | _words("have has had having 've ’ve 'd ’d do does did")
PASSIVE_AUXILIARIES = BE | _words("get gets got gotten getting")
LINKING_VERBS = BE | _words(
    "become becomes became becoming remain remains remained remaining seem seems seemed "
    "appear appears appeared prove proves proved"
)
#: After their object, a second noun phrase says what the first is: "elected her chair".
NAMING_VERBS = _words(
    "name names named call calls called elect elects elected appoint appoints appointed "
    "consider considers considered declare declares declared dub dubs dubbed label labels "
    "labelled labeled rename renames renamed title titled entitled nickname nicknamed"
)
SAYING_VERBS = _words(
    "say says said add adds added ask asks asked write writes wrote note notes noted reply replies "
    "replied explain explains explained argue argues argued claim claims claimed report reports "
    "reported tell tells told think thinks thought believe believes believed warn warns warned "
    "insist insists insisted admit admits admitted recall recalls recalled declare declares "
    "declared cry cries cried shout shouts shouted answer answers answered announce announces "
    "announced suggest suggests suggested state states stated contend contends contended "
    "observe observes observed continue continues continued conclude concludes concluded "
    "complain complains complained predict predicts predicted estimate estimates estimated"
)
TELLING_VERBS = _words("tell tells told ask asks asked warn warns warned")
#: After these, "if" means "whether".
ASKING_VERBS = _words(
    "ask asks asked wonder wonders wondered wondering know knows knew check checks checked see "
    "sees determine determines determined decide decides decided doubt doubts doubted"
)
LET, US = _words("let"), _words("'s ’s s")

NEGATIONS = _words("not n't n’t nt never neither nor")
NO, LONGER = _words("no"), _words("longer")
#: After one of these, as in "not only", a negation denies nothing.
LIMITERS = _words("only just merely")
#: A noun phrase that starts with one of these denies what is said of it.
NEGATIVE_STARTS = _words("no none nobody noone no-one nothing neither")
#: A negation reaches across the first, and never across the second.
OR, BUT = _words("or nor / and/or"), _words("but yet")

#: They tie a sentence to the one before it, and add nothing to its facts.
CONNECTIVES = _words(
    "however moreover furthermore therefore thus nevertheless nonetheless hence meanwhile indeed "
    "besides anyway additionally consequently so then yet still though please also finally"
)
ASIDES = _words("example instance fact course addition contrast short particular general result")
CONDITIONS = _words("if unless provided providing assuming supposing")
#: As in "Should you need help".
INVERTED_CONDITIONS = _words("should had were")
#: With a verb in the present, they too set a condition.
TIME_CONDITIONS = _words("when whenever once until")
WHETHER, THAT, BY, ACCORDING = _words("whether"), _words("that"), _words("by"), _words("according")
#: The clause after one of these is a circumstance, and not what the verb before it reports.
CIRCUMSTANCES = _words(
    "because although though while whereas whilst since as after before when where until once so"
)
#: After a comma, these start a clause that says nothing of the verb before it.
CONTRASTS = _words("whereas while whilst which")
RELATIVE_ADVERBS = _words("where when")

TIMES = _words(
    "time times day days week weeks month months year years hour hours minute minutes night "
    "morning evening afternoon today yesterday tomorrow tonight noon midnight season summer "
    "winter spring autumn weekend quarter century monday tuesday wednesday thursday friday "
    "saturday sunday january february march april may june july august september october "
    "november december then now end"
)
#: A noun phrase that starts with one of these stands for whatever fits its description.
GENERAL_STARTS = _words("any anyone anybody anything all every everyone everything each those")
PARTICLES = _words("off up out down away back over on in apart aside")
#: Their noun phrase is a pair or a group, and no list of items that each take part alone.
GROUPING_PREPOSITIONS = _words("between among amongst")
#: What follows a name after a comma, and is part of it.
NAME_ENDINGS = _words("inc inc. ltd ltd. llc jr jr. sr sr. co co. corp corp.")
QUESTION_MARKS = _words("? ?! ??")
AMPERSAND, PAIRING_WORDS = _words("&"), _words("both either neither")

"""The words and tags that the rules for facts use. A word is the hash of its lower-case form."""

from spacy.strings import get_string_id
from spacy.tokens import Token

from . import negative_words


def _words(text: str) -> frozenset[int]:
    return frozenset(map(get_string_id, text.split()))


def _phrase(text: str) -> tuple[int, ...]:
    return tuple(map(get_string_id, text.split()))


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

HYPHENS = _words("- ‐ ‑")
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
    "complain complains complained predict predicts predicted estimate estimates estimated "
    "saying adding asking writing noting explaining arguing claiming reporting telling warning "
    "insisting stating tweets tweeted"
)
TELLING_VERBS = _words("tell tells told ask asks asked warn warns warned")
#: After these, "if" means "whether".
ASKING_VERBS = _words(
    "ask asks asked wonder wonders wondered wondering know knows knew check checks checked see "
    "sees determine determines determined decide decides decided doubt doubts doubted"
)
LET, US = _words("let"), _words("'s ’s s")

NEGATIONS, LIMITERS = _words(negative_words.NEGATIONS), _words(negative_words.LIMITERS)
NO, LONGER, THAN = _words("no"), _words("longer"), _words("than")
#: A noun phrase that starts with one of these denies what is said of it.
NEGATIVE_STARTS = _words("no none nobody noone no-one nothing neither")
#: The first turns the second around, as in "hardly anyone".
HARDLY, ANY = _words("hardly scarcely barely"), _words("any anyone anybody anything")
AT, BOUNDS = _words("at"), _words("most least")
NONE = get_string_id("none")
#: As in "under no circumstances" and "in no way", which deny the whole clause.
EMPHATIC_NOUNS = _words("circumstances circumstance event way means account point case time")
IN_NO_TIME = _phrase("in no time")
#: A negation reaches across the first, and never across the second.
OR, BUT = _words("or nor / and/or"), _words("but yet")
ALTERNATIVES = _words("or")

#: They tie a sentence to the one before it, and add nothing to its facts.
CONNECTIVES = _words(
    "however moreover furthermore therefore thus nevertheless nonetheless hence meanwhile indeed "
    "besides anyway additionally consequently so then yet still though please also finally next"
)
ASIDES = _words("example instance fact course addition contrast short particular general result")
CONDITIONS = _words("if unless provided providing assuming supposing")
BEFORE_CONDITIONS = _words("long only even")
AS_LONG_AS, IN_CASE = _phrase("as long as"), _phrase("in case")
SO_THAT, NOW_THAT = _phrase("so that"), _phrase("now that")
#: As in "Should you need help".
INVERTED_CONDITIONS = _words("should had were")
#: With a verb in the present, they too set a condition.
TIME_CONDITIONS = _words("when whenever once until")
WHETHER, THAT, BY, ACCORDING = _words("whether"), _words("that"), _words("by"), _words("according")
#: Every condition has one of these. Most Docs have none, and need no search for one.
SIGNS_OF_CONDITIONS = (
    CONDITIONS | INVERTED_CONDITIONS | TIME_CONDITIONS | ACCORDING | _words("long case")
)
#: The clause after one of these is a circumstance, and not what the verb before it reports.
CIRCUMSTANCES = _words(
    "because although though while whereas whilst since as after before when where until once so"
)
#: After a comma, these start a clause that says nothing of the verb before it.
CONTRASTS = _words("whereas while whilst which")
RELATIVE_ADVERBS, RELATIVE_PRONOUNS = _words("where when"), _words("which who whom")
WHICH, WHOSE, OF = _words("which"), _words("whose"), _words("of")
#: What is said of "each of which" is said of the noun itself.
EVERY_ONE = _words("each all both")
#: "The time she left" does not say that she left the time.
ADVERBIAL_NOUNS = _words("way ways reason reasons case event extent moment time times day place")
#: One of these goes with the noun in "at the mill, where she worked".
PLACE_PREPOSITIONS = _words("at in on inside within near under during")
INDEFINITE_ARTICLES = _words("a an")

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
OPENING_QUOTES, CLOSING_QUOTES = _words("“ ``"), _words("” ''")
DOUBLE_QUOTES = OPENING_QUOTES | CLOSING_QUOTES | _words('"')
QUESTION_MARKS = _words("? ?! ??")
AMPERSAND, PAIRING_WORDS = _words("&"), _words("both either neither")

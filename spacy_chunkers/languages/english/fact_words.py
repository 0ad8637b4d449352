"""The words and tags of the rules for facts and edges. A word is a lower-case form's hash."""

from spacy.strings import get_string_id
from spacy.tokens import Token


def words_in(text: str) -> frozenset[int]:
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

HYPHENS, DASHES = words_in("- ‐ ‑"), words_in("- -- --- – —")
OPENING_BRACKETS, CLOSING_BRACKETS = words_in("( ["), words_in(") ]")
AFTER_INSERTIONS = DASHES | CLOSING_BRACKETS | words_in(",")
AFTER_SUBJECTS = CLOSING_BRACKETS | words_in("never longer")
COLON = words_in(":")
BE = words_in("be am is are was were been being 's ’s 're ’re 'm ’m ai")
HAVE = words_in("have has had having 've ’ve 'd ’d")
AUXILIARIES = BE | HAVE | words_in("do does did")
PASSIVE_AUXILIARIES = BE | words_in("get gets got gotten getting")
LINKING_VERBS = BE | words_in(
    "become becomes became becoming remain remains remained remaining seem seems seemed "
    "appear appears appeared prove proves proved"
)
#: After their object, a second noun phrase says what the first is: "elected her chair".
NAMING_VERBS = words_in(
    "name names named call calls called elect elects elected appoint appoints appointed "
    "consider considers considered declare declares declared dub dubs dubbed label labels "
    "labelled labeled rename renames renamed title titled entitled nickname nicknamed"
)
SAYING_VERBS = words_in(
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
TELLING_VERBS = words_in("tell tells told ask asks asked warn warns warned")
#: After these, "if" means "whether", and "when" asks for a time.
ASKING_WORDS = words_in(
    "ask asks asked asking wonder wonders wondered wondering know knows knew known knowing check "
    "checks checked checking see sees seeing "
    "determine determines determined decide decides decided doubt doubts "
    "doubted sure unsure certain uncertain clear unclear unknown idea"
)
ASK = words_in("ask asks asked asking")
#: After these, only "when" does.
TIME_ASKING_WORDS = ASKING_WORDS | words_in(
    "say says said explain explains explained specify specifies specified predict predicts "
    "predicted choose chooses chose remember remembers recall recalls forget forgot understand "
    "understands announce announces announced indicate indicates learn learned guess"
)
#: What follows one of these verbs or nouns is wished or searched for, and may not exist.
WISHING_WORDS = words_in(
    "want wants wanted wanting need needs needed needing seek seeks sought seeking search searches "
    "searched searching hope hopes hoped hoping wish wishes wished wishing require requires "
    "required requiring prefer prefers preferred lack lacks lacked lacking try tries tried trying "
    "plan plans planned planning imagine imagines imagined demand demands demanded request "
    "requests requested await awaits awaited awaiting hunt hunts hunting dream dreams dreamed "
    "aim aims aimed intend intends intended fail fails failed refuse refuses refused expect "
    "expects expected hiring recruiting absence quest desire"
)
#: These are such verbs only before "for".
SEARCHING_VERBS = words_in(
    "look looks looked looking wait waits waited waiting ask asks asked asking call calls called "
    "calling shop shopping advertise advertises advertised advertising"
)
FOR, WITHOUT = words_in("for"), words_in("without")
LET, US = words_in("let"), words_in("'s ’s s")
SHOULD, PLEASE = words_in("should"), words_in("please")

NEGATION_TEXT = "not n't n’t nt never neither nor"
NEGATIONS = words_in(NEGATION_TEXT)
#: Before one of these, as in "not only", a negation denies nothing.
LIMITERS = words_in("only just merely")
NO, LONGER, THAN = words_in("no"), words_in("longer"), words_in("than")
SIGNS_OF_NEGATION = NEGATIONS | NO
#: A noun phrase that starts with one of these denies what is said of it.
NEGATIVE_STARTS = words_in("no none nobody noone no-one nothing neither")
SIGNS_OF_DENIAL = SIGNS_OF_NEGATION | NEGATIVE_STARTS
#: The first turns the second around, as in "hardly anyone".
HARDLY, ANY = words_in("hardly scarcely barely"), words_in("any anyone anybody anything")
AT, BOUNDS = words_in("at"), words_in("most least")
NONE = get_string_id("none")
#: As in "under no circumstances" and "in no way", which deny the whole clause.
EMPHATIC_NOUNS = words_in("circumstances circumstance event way means account point case time")
IN_NO_TIME = _phrase("in no time")
#: A negation reaches across the first, and never across the second.
OR, BUT = words_in("or nor / and/or"), words_in("but yet")
ALTERNATIVES = words_in("or")

#: They tie a sentence to the one before it, and add nothing to its facts.
CONNECTIVES = words_in(
    "however moreover furthermore therefore thus nevertheless nonetheless hence meanwhile indeed "
    "besides anyway additionally consequently so then yet still though please also finally next"
)
ASIDES = words_in("example instance fact course addition contrast short particular general result")
CONDITIONS = words_in("if unless provided providing assuming supposing")
BEFORE_CONDITIONS = words_in("long only even far insofar except")
#: A statement holds only "to the extent" or "in the event" that something else does.
LIMIT_NOUNS = words_in("extent event condition knowledge opinion")
#: The words up to such a noun. "To some extent" and "at the event" set no limit.
LIMITS = frozenset(
    _phrase(text)
    for text in (
        *(f"to the {size} extent" for size in ("", "full", "fullest", "maximum", "greatest")),
        *(f"to {words} knowledge" for words in ("my", "our", "the best of my", "the best of our")),
        *("in the event", "in the unlikely event", "on condition", "on the condition"),
        *("in my opinion", "in our opinion"),
    )
)
EXCEPT, WHERE = words_in("except"), words_in("where wherever")
EVENT = words_in("event")
SUBJECT_TO = _phrase("subject to")
#: As in "as far as we know", "so far as" and "insofar as".
FAR, AS = words_in("far insofar"), words_in("as")
AS_LONG_AS, IN_CASE = _phrase("as long as"), _phrase("in case")
SO_THAT, NOW_THAT = _phrase("so that"), _phrase("now that")
#: As in "Should you need help".
INVERTED_CONDITIONS = words_in("should had were")
#: With a verb in the present, they too set a condition.
TIME_CONDITIONS = words_in("when whenever once until")
WHETHER, THAT = words_in("whether"), words_in("that")
BY, ACCORDING = words_in("by"), words_in("according")
SIGNS_OF_LIMITS = LIMIT_NOUNS | EXCEPT | WHERE | FAR | words_in("subject")
#: Every condition has one of these. Most Docs have none, and need no search for one.
SIGNS_OF_CONDITIONS = frozenset[int]().union(
    *(CONDITIONS, INVERTED_CONDITIONS, TIME_CONDITIONS, ACCORDING),
    *(SIGNS_OF_LIMITS, words_in("long case")),
)
#: The clause after one of these is a circumstance, and not what the verb before it reports.
CIRCUMSTANCES = words_in(
    "because although though while whereas whilst since as after before when where until once so"
)
#: After a comma, these start a clause that says nothing of the verb before it.
CONTRASTS = words_in("whereas while whilst which")
RELATIVE_ADVERBS, RELATIVE_PRONOUNS = words_in("where when"), words_in("which who whom")
THERE = words_in("there")
ONE_OF = _phrase("one of")
WHICH, WHOSE, OF = words_in("which"), words_in("whose"), words_in("of")
#: What is said of "each of which" is said of the noun itself.
EVERY_ONE = words_in("each all both")
#: "The time she left" does not say that she left the time.
ADVERBIAL_NOUNS = words_in("way ways reason reasons case event extent moment time times day place")
#: One of these goes with the noun in "at the mill, where she worked".
PLACE_PREPOSITIONS = words_in("at in on inside within near under during")
INDEFINITE_ARTICLES = words_in("a an")
#: A noun phrase that starts with one of these, or with a name, speaks of something that exists.
DEFINITE_STARTS = words_in("the this that these those both")

TIMES = words_in(
    "time times day days week weeks month months year years hour hours minute minutes night "
    "morning evening afternoon today yesterday tomorrow tonight noon midnight season summer "
    "winter spring autumn weekend quarter century monday tuesday wednesday thursday friday "
    "saturday sunday january february march april may june july august september october "
    "november december then now end"
)
#: A noun phrase that starts with one of these stands for whatever fits its description.
GENERAL_STARTS = words_in("any anyone anybody anything all every everyone everything each those")
PARTICLES = words_in("off up out down away back over on in apart aside")
#: Their noun phrase is a pair or a group, and no list of items that each take part alone.
GROUPING_PREPOSITIONS = words_in("between among amongst")
#: What follows a name after a comma, and is part of it.
NAME_ENDINGS = words_in("inc inc. ltd ltd. llc jr jr. sr sr. co co. corp corp.")
OPENING_QUOTES, CLOSING_QUOTES = words_in("“ ``"), words_in("” ''")
DOUBLE_QUOTES = OPENING_QUOTES | CLOSING_QUOTES | words_in('"')
QUESTION_MARKS = words_in("? ?! ??")
AMPERSAND, PAIRING_WORDS = words_in("&"), words_in("both either neither")
WELL = words_in("well")  # of "as well as"
#: In "figs but not plums" and "figs rather than plums", the second is no item of a list.
EXCLUDING_WORDS = words_in("not rather instead")

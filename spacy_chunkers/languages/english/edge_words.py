"""The words of the rules for edges, as in `fact_words.py`."""

from .fact_words import CIRCUMSTANCES, CONDITIONS, TIMES, words_in
from .profile import ENGLISH

#: Each personal pronoun's form as a subject, which is its key.
SUBJECT_FORMS = {
    form: forms.split()[0]
    for forms in (
        *("i me myself", "we us ourselves", "you yourself yourselves", "he him himself"),
        *("she her herself", "it itself", "they them themselves"),
    )
    for form in forms.split()
}
#: A word with one of these tags is a pronoun if it stands alone.
PRONOUN_TAGS = frozenset(("PRP", "PRP$", "DT", "EX", "WP", "WDT"))
ARTICLES = words_in("a an the")
#: A number before one of these is a date or a measure, and so a part of the key.
MEASURES = TIMES | words_in(
    "% percent per million billion trillion dollar dollars euro euros pound pounds cents second "
    "seconds decades centuries km kilometres kilometers m metres meters mile miles foot feet "
    "inches cm mm kg g mg tons tonnes litres liters degrees acres hectares square"
)
#: They follow a length of time: "two years ago".
AFTER_TIMES = words_in("ago before earlier later previously")

#: These adverbs deny most of what the verb says, or do not vouch for it.
HEDGES = words_in(
    "rarely seldom hardly scarcely barely almost nearly allegedly reportedly supposedly possibly "
    "perhaps"
)
KEPT_ADVERBS = HEDGES | words_in("formerly necessarily always")
ONLY = words_in("only solely exclusively")
LIMITING = HEDGES | ONLY
#: After a verb, these adverbs are as much a part of it as a particle: "went ahead with".
DIRECTIONS = words_in("back ahead away along forward together down up out off home apart")
#: These adverbs add nothing to a negation: "not at all", "not yet".
AFTER_NEGATIONS = words_in("all yet either anymore again ever now")
BEFORE_CIRCUMSTANCES = CIRCUMSTANCES | CONDITIONS | words_in("with without whenever wherever")
QUANTIFIERS = words_in(" ".join(ENGLISH.term_rules.quantifiers))
QUANTITY_NOUNS = words_in(" ".join(ENGLISH.term_rules.quantity_nouns))
#: A noun phrase is not whole without a phrase that starts with one of these.
BINDING_PREPOSITIONS = words_in("of between than per")
#: After "refused to sell the boat to Bob", "refused to sell the boat" does not follow.
DENYING_VERBS = frozenset(
    "refuse fail decline forget neglect stop cease avoid deny prevent prohibit forbid ban lack "  # noqa: SIM905
    "oppose exclude".split()
)
#: Their object is only half of what they say, if a clause follows it.
INCOMPLETE_VERBS = frozenset(
    "allow ask enable cause force want expect lead permit require encourage tell urge help make "  # noqa: SIM905
    "let teach persuade convince order invite advise consider believe have get find authorize "
    "instruct compel prompt inspire inform assure remind warn notify".split()
)
#: With most verbs, so is an object before "as": "described it as safe". With these it is not.
WHOLE_BEFORE_AS = frozenset(
    "use hire employ appoint choose select adopt join serve replace succeed release publish build "  # noqa: SIM905
    "buy send begin start found establish include feature offer receive".split()
)
#: Their first prepositional phrase is as necessary as an object: "led to delays in May".
PREPOSITIONAL_VERBS = frozenset(
    "refer lead depend rely consist result focus belong look think deal ask account apply agree "  # noqa: SIM905
    "contribute respond relate suffer listen wait search care comply interfere participate "
    "engage specialize succeed insist benefit differ point call talk speak vote protest "
    "be seize base draw turn".split()
)
#: A phrase after one of these, as in "the only port in Peru", is part of what is said.
SINGLING_OUT = words_in("only first last sole same main second third next most least")
#: Between two prepositions, these make one with them: "in accordance with".
INSIDE_PREPOSITIONS = words_in(
    "accordance addition behalf charge compliance conjunction connection contrast exception "
    "exchange favor favour front lieu line means place reference regard relation respect response "
    "result return spite terms top way"
)
WITH_AN_ARTICLE = words_in("result exception")
#: An adjective before one of these says too little alone: "equal to", "proud of".
AFTER_ADJECTIVES = words_in("to of for with than from about as on upon")
FINITE_AUXILIARIES = words_in("is are was were has have had does do did")
AND, WAS = words_in("and"), words_in("was")
INCLUDING, SUCH = words_in("including"), words_in("such")
#: Without a clause that starts with one of these, a negated statement would say more.
RESTRICTING_CONJUNCTIONS = words_in("until before after when where")

#: Forms that the lemmatizer, which sees no tag, takes for nouns or adjectives.
IRREGULAR_VERBS = dict(
    pair.split(":")
    for pair in (  # noqa: SIM905
        "is:be was:be being:be s:be 's:be ’s:be ’re:be 'm:be ’m:be ai:be has:have 've:have "
        "’ve:have does:do doing:do goes:go going:go gone:go left:leave felt:feel ground:grind "
        "wound:wind rose:rise shot:shoot won:win bit:bite bound:bind thought:think drunk:drink "
        "broke:break bore:bear born:bear rung:ring slew:slay shook:shake swore:swear bent:bend"
    ).split()
)
#: The key of each modal verb. The future, like the other tenses, leaves none.
MODALS = {"ca": "can", "sha": "shall", "'d": "would", "’d": "would"} | dict.fromkeys(
    ("will", "wo", "'ll", "’ll"), ""
)

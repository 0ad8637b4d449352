"""The rules for terms in the languages that have no folder of their own."""

from .interface import TermRules, words_of


def _links(**spellings: str) -> dict[str, str]:
    """Each linking word as a key spells it, with all the forms that it has in text."""
    return {form: key for key, forms in spellings.items() for form in forms.split()}


CZECH = TermRules(
    quantifiers=words_of("mnoho mnoha několik několika hodně málo více další dalších jiné jiných"),
    negations=words_of("bez beze žádný žádná žádné žádného žádnou žádném žádných žádným žádní"),
    alternatives=words_of("ani nebo či"),
    inflects_names=True,
)
DANISH = TermRules(
    quantifiers=words_of("mange flere fleste mere meget megen få lidt al alt alle hele"),
    negations=words_of("ingen intet uden hverken"),
    alternatives=words_of("eller"),
)
DUTCH = TermRules(
    linking_words=_links(van="van"),
    quantifiers=words_of("veel vele meer meeste weinig minder enkele sommige alle"),
    negations=words_of("geen zonder noch"),
    alternatives=words_of("of noch"),
)
FRENCH = TermRules(
    linking_words=_links(de="de d' du des", à="à"),
    quantifiers=words_of("plusieurs quelques tout toute tous toutes certains certaines chaque"),
    quantity_nouns=words_of("plupart dizaine dizaines centaine centaines milliers millions tas"),
    negations=words_of("aucun aucune aucuns aucunes sans ni nul nulle"),
    negations_with_a_link=words_of("pas jamais"),
    alternatives=words_of("ni ou"),
    plural_ending="s",
)
GERMAN = TermRules(
    linking_words=_links(von="von vom"),
    quantifiers=words_of(
        "viel viele vielen vieler mehr mehrere mehreren mehrerer meisten wenig wenige wenigen "
        "weniger einige einigen einiger alle allen aller beide beiden solche solchen"
    ),
    negations=words_of("kein keine keinen keinem keiner keines keinerlei ohne weder"),
    alternatives=words_of("oder noch"),
    capitalizes_nouns=True,
)
ITALIAN = TermRules(
    linking_words=_links(di="di d' del dello della dell' dei degli delle", da="da"),
    quantifiers=words_of("molto molta molti molte tutto tutta tutti tutte alcuni alcune"),
    quantity_nouns=words_of("po' decine centinaia migliaia milioni"),
    negations=words_of("nessun nessuno nessuna nessun' senza né niente"),
    alternatives=words_of("né o"),
)
NORWEGIAN = TermRules(
    quantifiers=words_of("mange flere fleste mer mye få litt all alt alle hele"),
    negations=words_of("ingen intet uten verken hverken"),
    alternatives=words_of("eller"),
)
POLISH = TermRules(
    quantifiers=words_of("wiele wielu kilka kilku dużo mało więcej"),
    negations=words_of("bez żaden żadna żadne żadnego żadnej żadnych żadnym żadną"),
    alternatives=words_of("ani lub albo czy"),
    inflects_names=True,
)
PORTUGUESE = TermRules(
    linking_words=_links(de="de do da dos das"),
    quantifiers=words_of("muito muita muitos muitas todo toda todos todas vários várias"),
    quantity_nouns=words_of("maioria dezenas centenas milhares milhões"),
    negations=words_of("nenhum nenhuma sem nem"),
    alternatives=words_of("nem ou"),
)
ROMANIAN = TermRules(
    linking_words=_links(de="de"),
    quantifiers=words_of("mult multă mulți multe toți toate câteva câțiva"),
    quantity_nouns=words_of("zeci sute mii milioane"),
    negations=words_of("niciun nicio niciunui niciunei fără nici"),
    alternatives=words_of("nici sau ori"),
    # The endings of foreign words, which are tokens of their own: `site-ul`.
    lemmas=dict.fromkeys(words_of("-ul -ului -uri -urile -urilor"), ""),
)
RUSSIAN = TermRules(
    quantifiers=words_of("много многие многих несколько нескольких мало больше некоторые"),
    negations=words_of("без безо ни никакой никакая никакое никакие никаких никакого нет"),
    alternatives=words_of("или ни"),
    inflects_names=True,
)
SPANISH = TermRules(
    linking_words=_links(de="de del"),
    quantifiers=words_of("mucho mucha muchos muchas todo toda todos todas varios varias"),
    quantity_nouns=words_of("mayoría decenas cientos miles millones montón"),
    negations=words_of("ningún ninguno ninguna sin ni"),
    alternatives=words_of("ni o u"),
)
SWEDISH = TermRules(
    quantifiers=words_of("många flera fler flesta mer mycket få lite all allt alla hela"),
    negations=words_of("ingen inget inga utan varken"),
    alternatives=words_of("eller"),
)
UKRAINIAN = TermRules(
    quantifiers=words_of("багато багатьох кілька кількох декілька мало більше деякі"),
    negations=words_of("без ні ані жоден жодна жодне жодного жодної жодних ніяких немає нема"),
    alternatives=words_of("або чи ні ані"),
    inflects_names=True,
)

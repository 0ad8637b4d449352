"""The rules for terms in the languages that have no folder of their own."""

from .interface import TermRules, words_of


def _links(**spellings: str) -> dict[str, str]:
    """Each linking word as a key spells it, with all the forms that it has in text."""
    return {form: key for key, forms in spellings.items() for form in forms.split()}


ARABIC = TermRules(
    quantifiers=words_of("كل بعض جميع معظم عدة أي"),
    negations=words_of("بدون دون بلا"),
    alternatives=words_of("أو ولا"),
)
BULGARIAN = TermRules(
    linking_words=_links(на="на"),
    quantifiers=words_of("много няколко малко повече всички някои"),
    negations=words_of("без нито никакъв никаква никакво никакви няма"),
    alternatives=words_of("или нито"),
)
CATALAN = TermRules(
    linking_words=_links(de="de d' d del dels"),
    quantifiers=words_of("molt molta molts moltes tot tota tots totes diversos diverses"),
    quantity_nouns=words_of("majoria desenes centenars milers milions"),
    negations=words_of("sense ni"),
    alternatives=words_of("ni o"),
    # spaCy cuts `del` into `d` and `el`.
    lemmas=dict.fromkeys(words_of("el els"), ""),
)
CROATIAN = TermRules(
    quantifiers=words_of("mnogo puno nekoliko malo više mnogi mnoge svi sve"),
    negations=words_of("bez ni niti nijedan nijedna nijedno nikakav nikakva nikakve nema"),
    alternatives=words_of("ili ni niti"),
    inflects_names=True,
    lemmatizer_code="hbs",
)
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
FINNISH = TermRules(
    quantifiers=words_of("monet monta monia useat useita paljon kaikki muutama"),
    negations=words_of("ilman mitään"),
    alternatives=words_of("tai eikä"),
    inflects_names=True,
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
GREEK = TermRules(
    quantifiers=words_of("πολλοί πολλές πολλά πολλούς όλοι όλες όλα μερικοί μερικές μερικά"),
    negations=words_of("χωρίς ούτε κανένας κανένα καμία καμιά"),
    alternatives=words_of("ή ούτε"),
    inflects_names=True,
)
HEBREW = TermRules(
    linking_words=_links(של="של"),
    quantifiers=words_of("כל הרבה כמה רוב"),
    negations=words_of("בלי ללא אין שום"),
    alternatives=words_of("או"),
)
HINDI = TermRules(
    quantifiers=words_of("कई कुछ सभी सब हर"), negations=words_of("बिना"), alternatives=words_of("या")
)
HUNGARIAN = TermRules(
    quantifiers=words_of("sok több néhány minden összes kevés"),
    negations=words_of("nincs nincsenek semmilyen"),
    alternatives=words_of("vagy sem se"),
    inflects_names=True,
)
INDONESIAN = TermRules(
    quantifiers=words_of("banyak beberapa semua para setiap"),
    negations=words_of("tanpa bukan"),
    alternatives=words_of("atau maupun"),
    # The lemmatizer would join `layanan` and `pelayan` by their root.
    has_inflections=False,
)
ITALIAN = TermRules(
    linking_words=_links(di="di d' del dello della dell' dei degli delle", da="da"),
    quantifiers=words_of("molto molta molti molte tutto tutta tutti tutte alcuni alcune"),
    quantity_nouns=words_of("po' decine centinaia migliaia milioni"),
    negations=words_of("nessun nessuno nessuna nessun' senza né niente"),
    alternatives=words_of("né o"),
)
KOREAN = TermRules(
    quantifiers=words_of("많은 모든 여러 몇"),
    particles=tuple(
        "에서는 에서도 에서의 으로는 으로써 으로서 에게는 에게서 에는 에도 에서 에게 으로 "  # noqa: SIM905
        "까지 부터 보다 처럼 께서 과의 와의 로는 은 는 을 를 에 의 이 가 와 과 로 도".split()
    ),
    particles_like_endings=words_of("의 이 가 와 과 로 도 을"),
)
LATVIAN = TermRules(
    quantifiers=words_of("daudz daudzi daudzas vairāki vairākas visi visas daži dažas"),
    negations=words_of("bez nav neviens neviena nekāds nekāda nekādu"),
    alternatives=words_of("vai ne"),
    inflects_names=True,
)
LITHUANIAN = TermRules(
    quantifiers=words_of("daug keli kelios keletas visi visos"),
    negations=words_of("be nėra nei joks jokia jokio jokios jokių"),
    alternatives=words_of("ar arba nei"),
    inflects_names=True,
)
NORWEGIAN = TermRules(
    quantifiers=words_of("mange flere fleste mer mye få litt all alt alle hele"),
    negations=words_of("ingen intet uten verken hverken"),
    alternatives=words_of("eller"),
)
PERSIAN = TermRules(
    quantifiers=words_of("همه برخی چند هر بعضی"),
    negations=words_of("بدون هیچ"),
    alternatives=words_of("یا"),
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
SERBIAN = TermRules(
    quantifiers=CROATIAN.quantifiers | words_of("много неколико мало више многи многе сви све"),
    negations=CROATIAN.negations | words_of("без ни нити ниједан ниједна ниједно никакав нема"),
    alternatives=CROATIAN.alternatives | words_of("или ни нити"),
    inflects_names=True,
    lemmatizer_code="hbs",
)
SLOVAK = TermRules(
    quantifiers=words_of("veľa mnoho niekoľko málo viac ďalšie ďalších iné iných"),
    negations=words_of("bez žiadny žiadna žiadne žiadneho žiadnu žiadnych"),
    alternatives=words_of("ani alebo či"),
    inflects_names=True,
)
SLOVENIAN = TermRules(
    quantifiers=words_of("veliko mnogo nekaj malo več vsi vse"),
    negations=words_of("brez noben nobena nobeno nobenega nobene nobenih"),
    alternatives=words_of("ali niti"),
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
TURKISH = TermRules(
    quantifiers=words_of("bir çok birçok birkaç tüm bütün her bazı"),
    negations=words_of("hiçbir"),
    alternatives=words_of("veya"),
)
UKRAINIAN = TermRules(
    quantifiers=words_of("багато багатьох кілька кількох декілька мало більше деякі"),
    negations=words_of("без ні ані жоден жодна жодне жодного жодної жодних ніяких немає нема"),
    alternatives=words_of("або чи ні ані"),
    inflects_names=True,
)
VIETNAMESE = TermRules(
    linking_words=_links(của="của"),
    quantifiers=words_of("các những nhiều mọi mỗi vài"),
    alternatives=words_of("hoặc hay"),
)

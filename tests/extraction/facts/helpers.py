from spacy_chunkers import facts


def texts(doc, **options):
    return [" | ".join(fact.as_text()).strip(" |") for fact in facts(doc, **options)]


def fact_of(doc, verb):
    [fact] = [fact for fact in facts(doc) if fact.verb and verb in fact.verb.text.split()]
    return fact

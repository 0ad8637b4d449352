import gc
import pickle

import spacy
from spacy.language import Language

from spacy_chunkers import read_gold

TEXT = "The teacher's car blocked the gate, so we sold apples, pears and figs."


def with_roots(spans):
    return [(span.text, span.root.text) for span in spans]


def serving(**config):
    nlp = spacy.blank("en")
    nlp.add_pipe("english_chunker", config={"noun_chunks": True, **config})
    return nlp


def program_noun_chunks_with_roots_and_tags():
    doc = serving(set_tags=True, possessives="join")(TEXT)
    return with_roots(doc.noun_chunks), with_roots(doc.spans["chunks"])[:3], doc[3].pos_


def program_a_part_of_a_doc_once_the_pipeline_is_gone():
    doc = serving()(TEXT)
    gc.collect()
    return with_roots(doc[4:].as_doc().noun_chunks)


def program_a_part_of_a_pickled_doc():
    doc = pickle.loads(pickle.dumps(serving()(TEXT)))
    return with_roots(doc[4:].as_doc().noun_chunks)


def program_noun_chunks_from_json():
    nlp = serving()
    doc = spacy.tokens.Doc(nlp.vocab).from_json(nlp("The old dog chased a ball.").to_json())
    return with_roots(doc.noun_chunks)


def program_roots_before_a_parser_that_is_switched_off():
    Language.component("released_parser", assigns=["token.head"], func=lambda doc: doc)
    nlp = serving()
    nlp.add_pipe("released_parser")
    for_one_call = nlp(TEXT, disable=["released_parser"])
    nlp.disable_pipe("released_parser")
    doc = nlp(TEXT)
    return with_roots(for_one_call.noun_chunks), with_roots(doc.spans["chunks"])[:3]


def program_gold_of_other_formats():
    docs = list(read_gold("doccano.jsonl", spacy.blank("en"), spans_key="gold"))
    docs += read_gold("spanish.conllu", spacy.blank("es"), format="conllu", spans_key="gold")
    return [[(span.text, span.label_) for span in doc.spans["gold"]] for doc in docs]

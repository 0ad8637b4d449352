import numpy as np
import spacy

import spacy_chunkers

TEXT = "We don't sell or share your data. Bob denied that Ann drove to the depot."


class WordList(spacy_chunkers.Encoder):
    inputs, width = ("text",), 1

    def __init__(self, words):
        self.words = words

    def encode(self, sentences):
        return np.isin(np.char.lower(sentences.texts()), self.words)[:, None]

    def get_state(self):
        return {"words": self.words}

    def set_state(self, state):
        self.words = state["words"]


def program_another_language():
    nlp = spacy.blank("de")
    nlp.add_pipe("pretrained_chunker", config={"noun_chunks": True, "set_tags": True})
    doc = nlp("Der alte Bäcker hat frisches Brot verkauft.")
    return [(chunk.text, chunk.root.text, chunk.root.pos_) for chunk in doc.noun_chunks]


def program_facts():
    nlp = spacy.blank("en")
    nlp.add_pipe("english_phrases", config={"n_threads": 1})
    found = [
        {
            "text": fact.as_text(),
            "parts": [part and part.text for part in (fact.subject, fact.verb, fact.object)],
            "particle": fact.particle and fact.particle.text,
            "complements": [(part.label_, part.text) for part in fact.complements],
            "auxiliaries": [part.text for part in fact.auxiliaries],
            "is_negated": fact.is_negated,
            "context": fact.context and fact.context.text,
            "has_score": 0 < fact.score <= 1,
        }
        for fact in spacy_chunkers.facts(nlp(TEXT), "phrases")
    ]
    items = spacy_chunkers.facts(nlp("Ann bought apples and figs."), split_lists=True)
    return found, [fact.as_text() for fact in items]


def program_suggest():
    nlp = spacy.blank("en")
    pool = ["We shared the mushroom risotto.", "It rained.", "They ordered the onion soup."]
    varied = spacy_chunkers.suggest(
        nlp, pool, count=3, exclude=["It rained!"], terms={"onion soup": "DISH"}, spans_key="mine"
    )
    nlp.add_pipe("phrase_chunker").fit(spacy_chunkers.read_gold("dishes.json", nlp))
    [doubted] = spacy_chunkers.suggest(nlp, pool[:1], 1)
    marked = sorted((doc.text, [span.text for span in doc.spans["mine"]]) for doc in varied)
    return marked, [span.text for span in doubted.spans["chunks"]]


def program_an_encoder_of_ones_own():
    herbs = ["mint", "dill", "sage", "lovage"]
    spacy.registry.misc("releases.Herbs.v1")(lambda vocab: WordList(herbs))
    gold = [(f"Add {word}", {"entities": [(4, 8, "HERB")]}) for word in herbs[:3]]
    gold += [(f"Add {word}", {"entities": []}) for word in ("milk", "salt", "rice")]
    nlp = spacy.blank("xx")
    nlp.add_pipe("phrase_chunker", config={"model": {"encoders": ["releases.Herbs.v1"]}}).fit(gold)
    nlp.to_disk("herbs")
    docs = list(spacy.load("herbs").pipe(["Add lovage", "Add gravel"]))
    return [[span.text for span in doc.spans["chunks"]] for doc in docs]


def program_partial_gold():
    nlp = spacy.blank("en")
    config = {"annotated_labels": ["DISH"], "coverage": 0.9, "recall_bias": 0.5}
    config |= {"set_ents": True, "keep_ents": True}
    gold = spacy_chunkers.read_gold("dishes.json", nlp, overlaps="longest")
    nlp.add_pipe("phrase_chunker", config=config).fit(gold)
    return [span.text for span in nlp("We shared the mushroom risotto.").ents]


def program_more_kinds_of_markup():
    nlp = spacy.blank("en")
    nlp.add_pipe("pretrained_chunker")
    sources = {
        "mdx": "import A from 'a'\n\n<A>The old dog slept.</A>",
        "html-main": "<nav>Home</nav><main>The old dog slept.</main>",
        "subtitles": "1\n00:00:01,000 --> 00:00:03,000\nThe old dog slept.\n",
    }
    documents = [spacy_chunkers.chunk_document(sources[name], nlp, markup=name) for name in sources]
    return [[one.place(span) for span in one.doc.spans["chunks"]] for one in documents]

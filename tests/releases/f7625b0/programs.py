import numpy as np
import spacy
from spacy.training import Example

from spacy_chunkers import ChunkerError, Learner, Prediction, Spans, as_model, read_conll

TEXT = "The old dog slept under a tall tree."


def found(doc, key="chunks"):
    return [(span.text, span.label_) for span in doc.spans[key]]


def program_chunks_with_scores():
    nlp = spacy.blank("en")
    chunker = nlp.add_pipe("english_chunker", config={"spans_key": "np", "labels": ["NP"]})
    doc, empty = nlp.pipe([TEXT, ""])
    return (
        found(doc, "np"),
        len(doc.spans["np"].attrs["scores"]),
        found(empty, "np"),
        chunker.labels,
    )


def program_noun_chunks_entities_and_merging():
    nlp = spacy.blank("en")
    nlp.add_pipe("english_chunker", config={"noun_chunks": True, "set_ents": True})
    nlp.add_pipe("merge_chunks")
    doc = nlp(TEXT)
    return [[part.text for part in parts] for parts in (doc, doc.noun_chunks, doc.ents)]


def program_train_save_and_score():
    nlp = spacy.blank("en")
    docs = list(read_conll("train.conll", nlp.vocab, columns=["word", "tag", "chunks"]))
    nlp.add_pipe("perceptron_tagger").fit(docs)
    nlp.add_pipe("perceptron_chunker", config={"model": {"epochs": 5}}).fit(docs)
    nlp.to_disk("saved")
    nlp = spacy.load("saved")
    held_out = read_conll("test.conll", nlp.vocab)
    scores = nlp.evaluate([Example(nlp.make_doc(doc.text), doc) for doc in held_out])
    return found(nlp(TEXT)), {key: scores[key] for key in ("spans_chunks_f", "tag_acc")}


def program_a_learner_of_ones_own():
    class FirstWords(Learner):
        inputs, is_trained = ("lower",), True

        def clear(self):
            self.seen = 0

        def update(self, data):
            self.seen += data.sentences.n_tokens
            return 0.0

        def predict(self, sentences):
            start = sentences.offsets[:-1]
            return Prediction(Spans(start, start + 1, np.zeros_like(start)))

        def get_state(self):
            return {"seen": self.seen}

        def set_state(self, state):
            self.seen = state["seen"]

    learner, nlp = FirstWords(), spacy.blank("en")
    spacy.registry.architectures.register("released.FirstWords.v1", func=lambda: as_model(learner))
    config = {"model": {"@architectures": "released.FirstWords.v1"}}
    chunker = nlp.add_pipe("perceptron_chunker", config=config)
    chunker.fit(read_conll("test.conll", nlp.vocab)).from_bytes(chunker.to_bytes())
    return found(nlp(TEXT)), learner.seen


def program_an_architecture_and_a_reader_by_name():
    model = spacy.registry.architectures.get("spacy_chunkers.Winnow.v1")(epochs=2)
    read = spacy.registry.readers.get("spacy_chunkers.Corpus.v1")("test.conll", inputs=["TAG"])
    examples = list(read(spacy.blank("en")))
    return type(model).__name__, len(examples), examples[0].predicted[0].tag_


def program_errors():
    caught = []
    for config in ({"model": {"order": 3}}, {"no_such_key": 1}, {"model": {"no_such_key": 1}}):
        try:
            spacy.blank("en").add_pipe("perceptron_chunker", config=config)
        except ValueError as error:
            caught.append(isinstance(error, ChunkerError))
    return caught

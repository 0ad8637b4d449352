import spacy

import spacy_chunkers

TEXT = "The owner of the shop said that she sold a clock to a tourist."


def program_whole_phrases_and_triples():
    nlp = spacy.blank("en")
    nlp.add_pipe("english_chunker")
    nlp.add_pipe("english_phrases", config={"labels": ["CLAUSE"]})
    doc = nlp(TEXT)
    triples = [[part and part.text for part in triple] for triple in spacy_chunkers.triples(doc)]
    return [span.text for span in doc.spans["phrases"]], triples, len(list(doc.sents))


def program_whole_phrases_in_a_pipeline_that_trains():
    nlp = spacy.blank("en")
    finder = nlp.add_pipe("english_phrases")
    nlp.initialize()
    try:
        finder.fit([])
    except spacy_chunkers.ChunkerError:
        return finder.is_trainable, finder.update([]), finder.add_label("NP"), finder.key


def program_labels_of_ones_own():
    results = []
    for factory in ("phrase_chunker", "english_chunker"):
        nlp = spacy.blank("en")
        nlp.add_pipe(factory).fit(spacy_chunkers.read_gold("dishes.json", nlp))
        doc = nlp("We shared the mushroom risotto.")
        results.append([span.text for span in doc.spans["chunks"] if span.label_ == "DISH"])
    return results


def program_a_document_with_places():
    nlp = spacy.blank("en")
    nlp.add_pipe("english_chunker")
    source = "<p>The <b>old</b> dog chased a mech-\nanical mouse.</p>"
    document = spacy_chunkers.chunk_document(source, nlp, markup="html", repairs=True)
    return [(span.text, document.place(span)) for span in document.doc.spans["chunks"]]


def program_no_heads_and_an_edited_noun_group():
    nlp = spacy.blank("en")
    nlp.add_pipe("english_chunker", config={"noun_chunks": True, "set_heads": False})
    doc = nlp("The old dog chased a ball.")
    doc.spans["noun_chunks"] = [doc[1:3]]
    return [span.text for span in doc.noun_chunks], doc.to_array("HEAD").tolist()

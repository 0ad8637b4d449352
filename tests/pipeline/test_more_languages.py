import pickle
from importlib import metadata
from importlib.util import find_spec

import catalogue
import spacy
from spacy.language import Language

from spacy_chunkers import bundles
from spacy_chunkers.pipeline import more_languages


def test_they_are_languages_of_the_encoder_that_spacy_lacks():
    points = metadata.entry_points(group="spacy_languages", module=more_languages.__name__)
    assert "sw" in points.names and points.names <= set(bundles.teacher_bundles())
    assert [code for code in points.names if find_spec(f"spacy.lang.{code}")] == []
    assert all(point.load().lang == point.name for point in points)


def test_such_a_pipeline_is_saved_and_pickled(tmp_path):
    spacy.blank("sw").to_disk(tmp_path)
    doc = pickle.loads(pickle.dumps(spacy.load(tmp_path)))("Habari, rafiki!")
    assert (doc.lang_, [token.text for token in doc]) == ("sw", ["Habari", ",", "rafiki", "!"])


def test_a_programs_own_class_comes_first(monkeypatch):
    monkeypatch.setattr(catalogue, "REGISTRY", dict(catalogue.REGISTRY))
    spacy.blank("cy")

    @spacy.registry.languages("cy")
    class Welsh(Language):
        lang = "cy"

    assert type(spacy.blank("cy")) is Welsh

"""The registered architectures. Each imports its learner, and so numba, only when built.

spaCy reads a config's keys and defaults from these signatures. docs/settings.md explains them.
"""

from collections.abc import Sequence

from spacy.util import registry
from thinc.api import Model

from .learners.interface import as_model
from .learners.saving import bundled_model
from .learners.settings import (
    EnglishSettings,
    FilterRankSettings,
    JointSettings,
    PerceptronSettings,
    PhraseSettings,
    SVMSettings,
    TaggerSettings,
    TemplateSpec,
    WinnowSettings,
)


@registry.architectures("spacy_chunkers.English.v1")
def english(
    *,
    epochs: int = EnglishSettings.epochs,
    seed: int = EnglishSettings.seed,
    probabilities: bool = EnglishSettings.probabilities,
) -> Model:
    from .bundles.english.learner import EnglishBundle

    checked = EnglishSettings(epochs=epochs, seed=seed, probabilities=probabilities)
    return bundled_model(EnglishBundle(checked))


@registry.architectures("spacy_chunkers.EnglishPhrases.v1")
def english_phrases() -> Model:
    from .bundles.english.phrases import PhrasesBundle

    return bundled_model(PhrasesBundle())


@registry.architectures("spacy_chunkers.Phrase.v1")
def phrase(
    *,
    epochs: int = PhraseSettings.epochs,
    seed: int = PhraseSettings.seed,
    probabilities: bool = PhraseSettings.probabilities,
    templates: TemplateSpec = PhraseSettings.templates,
    tagger_templates: TemplateSpec = PhraseSettings.tagger_templates,
    members: Sequence[str] | None = PhraseSettings.members,
    pretrained: bool | None = PhraseSettings.pretrained,
    vectors: bool = PhraseSettings.vectors,
    folds: int = PhraseSettings.folds,
    join: float = PhraseSettings.join,
    min_count: int = PhraseSettings.min_count,
    precision: float = PhraseSettings.precision,
) -> Model:
    from .learners.stacked.learner import Phrase

    checked = PhraseSettings(
        epochs=epochs,
        seed=seed,
        probabilities=probabilities,
        templates=templates,
        tagger_templates=tagger_templates,
        members=members,
        pretrained=pretrained,
        vectors=vectors,
        folds=folds,
        join=join,
        min_count=min_count,
        precision=precision,
    )
    return as_model(Phrase(checked))


@registry.architectures("spacy_chunkers.Perceptron.v1")
def perceptron(
    *,
    epochs: int = PerceptronSettings.epochs,
    seed: int = PerceptronSettings.seed,
    templates: TemplateSpec = PerceptronSettings.templates,
    order: int = PerceptronSettings.order,
    objective: str = PerceptronSettings.objective,
    average: bool = PerceptronSettings.average,
    min_count: int = PerceptronSettings.min_count,
    margin: float = PerceptronSettings.margin,
    dropout: float = PerceptronSettings.dropout,
    learn_rate: float = PerceptronSettings.learn_rate,
    scheme: str = PerceptronSettings.scheme,
) -> Model:
    from .learners.perceptron.learners import Perceptron

    checked = PerceptronSettings(
        epochs=epochs,
        seed=seed,
        templates=templates,
        order=order,
        objective=objective,
        average=average,
        min_count=min_count,
        margin=margin,
        dropout=dropout,
        learn_rate=learn_rate,
        scheme=scheme,
    )
    return as_model(Perceptron(checked))


@registry.architectures("spacy_chunkers.PerceptronTagger.v1")
def perceptron_tagger(
    *,
    epochs: int = TaggerSettings.epochs,
    seed: int = TaggerSettings.seed,
    templates: TemplateSpec = TaggerSettings.templates,
    order: int = TaggerSettings.order,
    objective: str = TaggerSettings.objective,
    average: bool = TaggerSettings.average,
    min_count: int = TaggerSettings.min_count,
    margin: float = TaggerSettings.margin,
    dropout: float = TaggerSettings.dropout,
    learn_rate: float = TaggerSettings.learn_rate,
) -> Model:
    from .learners.perceptron.learners import PerceptronTagger

    checked = TaggerSettings(
        epochs=epochs,
        seed=seed,
        templates=templates,
        order=order,
        objective=objective,
        average=average,
        min_count=min_count,
        margin=margin,
        dropout=dropout,
        learn_rate=learn_rate,
    )
    return as_model(PerceptronTagger(checked))


@registry.architectures("spacy_chunkers.Winnow.v1")
def winnow(
    *,
    epochs: int = WinnowSettings.epochs,
    seed: int = WinnowSettings.seed,
    templates: TemplateSpec = WinnowSettings.templates,
    scheme: str = WinnowSettings.scheme,
    regularization: float = WinnowSettings.regularization,
    prior: float = WinnowSettings.prior,
    learn_rate: float = WinnowSettings.learn_rate,
    regularized: bool = WinnowSettings.regularized,
) -> Model:
    from .learners.winnow.learner import Winnow

    checked = WinnowSettings(
        epochs=epochs,
        seed=seed,
        templates=templates,
        scheme=scheme,
        regularization=regularization,
        prior=prior,
        learn_rate=learn_rate,
        regularized=regularized,
    )
    return as_model(Winnow(checked))


@registry.architectures("spacy_chunkers.SVM.v1")
def svm(
    *,
    templates: TemplateSpec = SVMSettings.templates,
    systems: Sequence[str] = SVMSettings.systems,
    cost: float = SVMSettings.cost,
    tolerance: float = SVMSettings.tolerance,
    folds: int = SVMSettings.folds,
    voters: Sequence[str] | None = SVMSettings.voters,
    weighting: str = SVMSettings.weighting,
    vote_scheme: str = SVMSettings.vote_scheme,
    beam_width: int = SVMSettings.beam_width,
    threads: int = SVMSettings.threads,
    seed: int = SVMSettings.seed,
) -> Model:
    from .learners.svm.learner import SVM

    checked = SVMSettings(
        templates=templates,
        systems=systems,
        cost=cost,
        tolerance=tolerance,
        folds=folds,
        voters=voters,
        weighting=weighting,
        vote_scheme=vote_scheme,
        beam_width=beam_width,
        threads=threads,
        seed=seed,
    )
    return as_model(SVM(checked))


@registry.architectures("spacy_chunkers.Joint.v1")
def joint(
    *,
    epochs: int = JointSettings.epochs,
    seed: int = JointSettings.seed,
    tag_templates: TemplateSpec = JointSettings.tag_templates,
    tag_transition_templates: TemplateSpec = JointSettings.tag_transition_templates,
    start_templates: TemplateSpec = JointSettings.start_templates,
    end_templates: TemplateSpec = JointSettings.end_templates,
    chunk_transition_templates: TemplateSpec = JointSettings.chunk_transition_templates,
    objective: str = JointSettings.objective,
    collapse_tags: bool = JointSettings.collapse_tags,
    freeze_lexical: bool = JointSettings.freeze_lexical,
    max_chunk_length: int = JointSettings.max_chunk_length,
    probabilities: bool = JointSettings.probabilities,
    temperature: float | None = JointSettings.temperature,
) -> Model:
    from .learners.joint.learner import Joint

    checked = JointSettings(
        epochs=epochs,
        seed=seed,
        tag_templates=tag_templates,
        tag_transition_templates=tag_transition_templates,
        start_templates=start_templates,
        end_templates=end_templates,
        chunk_transition_templates=chunk_transition_templates,
        objective=objective,
        collapse_tags=collapse_tags,
        freeze_lexical=freeze_lexical,
        max_chunk_length=max_chunk_length,
        probabilities=probabilities,
        temperature=temperature,
    )
    return as_model(Joint(checked))


@registry.architectures("spacy_chunkers.FilterRank.v1")
def filter_rank(
    *,
    epochs: int = FilterRankSettings.epochs,
    seed: int = FilterRankSettings.seed,
    features: str = FilterRankSettings.features,
    word_templates: TemplateSpec | None = FilterRankSettings.word_templates,
    start_templates: TemplateSpec | None = FilterRankSettings.start_templates,
    end_templates: TemplateSpec | None = FilterRankSettings.end_templates,
    inside_templates: TemplateSpec | None = FilterRankSettings.inside_templates,
    shared_filters: bool = FilterRankSettings.shared_filters,
    degree: int = FilterRankSettings.degree,
    min_count: int = FilterRankSettings.min_count,
    feedback: str = FilterRankSettings.feedback,
    margin: float = FilterRankSettings.margin,
    tight_filters: bool = FilterRankSettings.tight_filters,
) -> Model:
    from .learners.filter_rank.learner import FilterRank

    checked = FilterRankSettings(
        epochs=epochs,
        seed=seed,
        features=features,
        word_templates=word_templates,
        start_templates=start_templates,
        end_templates=end_templates,
        inside_templates=inside_templates,
        shared_filters=shared_filters,
        degree=degree,
        min_count=min_count,
        feedback=feedback,
        margin=margin,
        tight_filters=tight_filters,
    )
    return as_model(FilterRank(checked))

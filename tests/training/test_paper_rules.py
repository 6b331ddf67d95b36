"""Each rule of Choi and Palmer (2012), as ``preset="paper"`` follows it."""

import math

import numpy as np
import pytest
import sklearn.svm

from nltk_dms import DMSTagger
from nltk_dms.decoding.reference import Scorer
from nltk_dms.features.forms import Spelling, forms, simplify
from nltk_dms.features.templates import Context, Template
from nltk_dms.training.selection import derive_threshold
from nltk_dms.training.settings import PAPER_TEMPLATES, resolve
from nltk_dms.training.task import Task
from tests import invented


@pytest.fixture(scope="module")
def corpus():
    documents = invented.documents()
    for word, count in ("once", 1), ("twice", 2), ("thrice", 3):
        for document in documents[:count]:
            document += [[("the", "DT"), (word, "JJ"), ("otter", "NN")]] * 5
    documents[3].append([("Rare", "JJ")])
    for document, word in zip(documents[4:], ["rare", "RARE"], strict=False):
        document.append([(word, "JJ")])
    for word, nouns in ("seventy", 7), ("eighty", 8):
        for i, document in enumerate(documents[:10]):
            document.append([(word, "NN" if i < nouns else "CD")])
    return documents


@pytest.fixture(scope="module")
def paper(corpus):
    return DMSTagger.train(corpus, preset="paper", progress=False)


def has_weights(model, template, tokens, i):
    context = Context(model.features, tokens)
    return Scorer(model).rows([Template.parse(template)], context, i, {}).any()


@pytest.mark.parametrize(
    ("word", "simple"),
    [("1%", "0"), ("$1", "0"), (".1", "0"), ("a.1", "a.0"), ("1234", "0"), ("$1,250.75", "0")]
    + [(f"1{mark}2", "0") for mark in ",:-/."]
    + [("1.2.3", "0.0"), ("B12-x", "B0-x"), ("%$", "%$")],
)
def test_the_five_substitutions_apply_in_order(word, simple):
    assert simplify(word) == simple


def test_the_lowercase_form_is_the_simplified_form_decapitalised():
    assert forms("Apollo-13", Spelling.AS_WRITTEN).lower == "apollo-0"


@pytest.mark.parametrize(
    ("word", "domain", "general"),
    [("once", False, False), ("twice", True, False), ("thrice", True, True)],
)
def test_a_word_needs_two_documents_for_the_domain_and_three_for_the_general_model(
    paper, word, domain, general
):
    model, tokens = paper.engine.model, ["the", word, "otter"]
    for template in "simple[0]", "lower[-1] lower[0]":
        assert has_weights(model.domain, template, tokens, 1) == domain
        assert has_weights(model.general, template, tokens, 1) == general


def test_document_frequency_ignores_case(paper):
    assert has_weights(paper.engine.model.general, "simple[0]", ["RARE"], 0)


def test_an_ambiguity_class_keeps_tags_used_over_seventy_percent_of_the_time(paper):
    classes = paper.engine.model.domain.features.tables["class"]
    assert [classes[word] for word in ("eighty", "seventy", "once")] == ["NN", "none", "?"]


def test_the_templates_are_table_1():
    def offsets(*kinds):
        templates = [Template.parse(text).atoms for text in PAPER_TEMPLATES]
        named = [
            [(a.table or a.form, i) for a, i in t] for t in templates if not t[0].attribute.cut
        ]
        return {tuple(i for _, i in t) for t in named if tuple(name for name, _ in t) == kinds}

    assert offsets("simple") == {(i,) for i in range(-3, 4)}
    assert offsets("lower", "lower") == {(-2, -1), (-1, 0), (-1, 1), (0, 1), (1, 2)}
    assert offsets(*["lower"] * 3) == {(-2, -1, 0), (-1, 0, 1), (0, 1, 2), (-2, -1, 1), (-1, 1, 2)}
    assert offsets("tag") == {(-3,), (-2,), (-1,)}
    assert offsets("class") == {(0,), (1,), (2,), (3,)}
    assert offsets("tag", "tag") == {(-2, -1)}
    assert offsets("class", "class") == {(1, 2)}
    assert offsets("tag", "class") == {(-1, 1)}
    assert offsets("tag", "tag", "class") == {(-2, -1, 0), (-2, -1, 1)}
    assert offsets("tag", "class", "class") == {(-1, 0, 1), (-1, 1, 2)}
    cuts = {Template.parse(text).atoms[0].attribute.cut for text in PAPER_TEMPLATES}
    assert cuts == {0, 1, 2, 3, -1, -2, -3, -4}
    assert len(PAPER_TEMPLATES) == 17 + 14 + 7 + 8


@pytest.mark.parametrize(
    ("word", "flags"),
    [
        ("Otter", {"initial_upper"}),
        ("NASA", {"initial_upper", "all_upper", "inner_capitals"}),
        ("otter", {"all_lower"}),
        ("iPod", {"one_inner_capital"}),
        ("v1.2-b", {"has_period", "has_digit", "has_hyphen"}),
    ],
)
def test_the_binary_features(word, flags):
    found = forms(word, Spelling.AS_WRITTEN)._asdict()
    assert {name for name, value in found.items() if value == "1"} == flags


def test_liblinear_gets_hinge_loss_and_the_papers_parameters(corpus, monkeypatch):
    seen, fit = [], sklearn.svm.LinearSVC.fit

    def spy(self, *args):
        seen.append(
            (self.loss, self.penalty, self.multi_class, self.C, self.tol, self.intercept_scaling)
        )
        return fit(self, *args)

    monkeypatch.setattr(sklearn.svm.LinearSVC, "fit", spy)
    DMSTagger.train(corpus, preset="paper", folds=2, progress=False)
    assert seen[:2] == [
        ("hinge", "l2", "ovr", 0.1, 0.1, 0.9),
        ("hinge", "l2", "ovr", 0.2, 0.1, 0.4),
    ]


def test_tagging_is_one_greedy_pass_from_the_left(paper):
    model = paper.engine.model.general
    for tokens in invented.untagged(invented.sentences(10)):
        tokens, tags = tokens[::-1], []  # Nonsense, where a beam would differ.
        context = Context(model.features, tokens)
        for i in range(len(tokens)):
            history = {j - i: tag for j, tag in enumerate(tags)}
            scores = Scorer(model).rows(model.features.parsed, context, i, history).sum(axis=0)
            tags.append(model.tags[scores.argmax()])
        assert paper.general.tag(tokens) == list(zip(tokens, tags, strict=True))


def test_similarity_is_the_cosine_between_sets_of_simplified_forms(paper, corpus):
    known = {simplify(w) for d in corpus for s in d for w, _ in s} - {"once"}
    # S is {the, 0, once, zebra}, of which the domain model was trained on two.
    selection = paper.select(["the", "the", "12", "7", "once", "zebra"])
    assert selection.similarity == pytest.approx(2 / math.sqrt(4 * len(known)))


def test_the_domain_model_is_chosen_only_above_the_threshold(paper):
    for tokens in (
        ["zebra"],
        ["the", "otter", "sees", "a", "quiet", "heron", "near", "every", "river"],
    ):
        model, similarity, threshold = paper.select(tokens)
        assert model == ("domain" if len(tokens) > 1 else "general")
        assert (similarity > threshold) == (model == "domain")
        assert paper.tag(tokens) == getattr(paper, model).tag(tokens)


def test_the_threshold_is_the_fifth_percentile_of_where_the_domain_model_is_better():
    cosines, gains = np.arange(303.0), np.repeat([-1, 0, 2], 101)
    assert derive_threshold("cosine", cosines, gains) == 207


@pytest.mark.parametrize(("folds", "count"), [(4, 4), ("documents", 12)])
def test_folds_are_whole_documents(folds, count):
    task = Task.of(invented.documents(), [], resolve("paper", {"folds": folds}), 0)
    held = [set(task.tokens.document[fold]) for fold in task.folds()]
    assert len(held) == count
    assert sorted(document for fold in held for document in fold) == list(range(12))

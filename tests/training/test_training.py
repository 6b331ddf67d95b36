import random

import numpy as np
import pytest
from nltk.corpus.reader import TaggedCorpusReader
from sklearn.linear_model import LogisticRegression

from nltk_dms import DMSTagger
from nltk_dms.documents.corpus import as_documents
from nltk_dms.features.templates import Context
from nltk_dms.training.examples import Examples, feature_keys, token_values
from nltk_dms.training.linear import fit_loglinear
from nltk_dms.training.selection import derive_threshold
from nltk_dms.training.settings import resolve
from nltk_dms.training.task import Task
from tests import invented


def train(corpus, **settings):
    return DMSTagger.train(corpus, progress=False, **settings)


def saved(tagger, folder):
    tagger.save(folder / "model.dms")
    return (folder / "model.dms").read_bytes()


@pytest.mark.parametrize("settings", [{}, {"preset": "paper"}, {"learner": "loglinear", "C": 3}])
def test_a_trained_tagger_tags_new_sentences(settings):
    assert train(invented.documents(), **settings).accuracy(invented.sentences()) > 0.97


def test_the_same_data_and_seed_give_the_same_bytes_in_any_number_of_processes(tagger, tmp_path):
    expected = saved(tagger, tmp_path)
    assert saved(train(invented.documents(), n_jobs=2), tmp_path) == expected
    assert saved(train(invented.documents(), seed=1), tmp_path) != expected


def test_training_leaves_the_global_random_state_alone():
    before = random.getstate(), np.random.get_state()[1].tolist()
    train(invented.documents())
    assert (random.getstate(), np.random.get_state()[1].tolist()) == before


def test_generators_and_lists_for_pairs_give_the_same_model(tagger, tmp_path):
    corpus = (((list(pair) for pair in s) for s in d) for d in invented.documents())
    assert saved(train(corpus), tmp_path) == saved(tagger, tmp_path)


def test_each_file_of_an_nltk_reader_is_a_document(tmp_path, monkeypatch):
    documents = invented.documents()
    for i, document in enumerate(documents):
        lines = [" ".join(f"{word}/{tag}" for word, tag in sentence) for sentence in document]
        (tmp_path / f"{i:02}.pos").write_text("\n".join(lines))
    monkeypatch.setattr("nltk.data.path", [str(tmp_path)])
    assert as_documents(TaggedCorpusReader(str(tmp_path), r".*\.pos")) == documents


def test_bare_sentences_are_cut_into_twenty_blocks_with_a_notice():
    sentences = invented.sentences(100)
    with pytest.warns(UserWarning, match="20 consecutive blocks"):
        blocks = as_documents(iter(sentences))
    assert blocks == [sentences[i : i + 5] for i in range(0, 100, 5)]


@pytest.mark.filterwarnings("ignore:.*blocks")
@pytest.mark.parametrize("preset", ["default", "paper"])
@pytest.mark.parametrize(
    "corpus",
    [
        [[("a", "X")]],
        [[("猫", "名詞"), ("が", "助詞")]] * 30,
        [[("Кот", "S"), ("спит", "V"), ("", "E"), ("\ud800", "?")]] * 30,
    ],
)
def test_any_language_and_the_smallest_corpora_work(corpus, preset):
    assert train(corpus, preset=preset).tag([word for word, _ in corpus[0]]) == corpus[0]


def test_hundreds_of_tags_work(tmp_path):
    corpus = [[[(chr(0x4E00 + i), f"T{i}")] for i in range(300)]] * 8
    train(corpus, learner="loglinear", C=10).save(tmp_path / "m")
    assert DMSTagger.load(tmp_path / "m").accuracy(corpus[0]) == 1


def test_unlabelled_tokens_are_not_learned_as_a_tag():
    rng = random.Random(0)
    corpus = [
        [[(w, rng.choice([t, t, None])) for w, t in s] for s in d] for d in invented.documents()
    ]
    assert train(corpus).accuracy(invented.sentences()) > 0.9


def test_only_the_domain_model_learns_the_domains_documents(tagger):
    note = [
        [("pt", "PATIENT"), ("denies", "VBZ"), ("fish", "ALLERGY")],
        [("no", "DT"), ("rash", "NN")],
    ]
    both = train(invented.documents(), domain=[note * 4] * 10)
    assert both.select(["pt", "denies", "fish"]).model == "domain"
    assert both.tag(["pt", "denies", "fish"]) == note[0]
    assert {"PATIENT", "ALLERGY"}.isdisjoint(
        dict(both.general.tag(["pt", "denies", "fish"])).values()
    )
    assert both.accuracy(invented.sentences()) > 0.97


def test_the_default_threshold_tags_the_most_held_out_tokens_right():
    similarities, gains = np.array([0.0, 1, 2, 3, 4, 5]), np.array([-2, 1, -3, 2, -1, 4])
    assert derive_threshold("mean", similarities, gains) == 2.5


def test_settings_can_differ_between_the_two_models():
    domain, general = resolve("paper", {"C": {"general": 0.5}, "tol": 0.01})
    assert (domain.C, general.C, domain.tol, general.tol) == (0.1, 0.5, 0.01, 0.01)


def is_long(word):
    return len(word) > 4


def test_a_users_feature_is_learned_and_asked_for_again_at_loading(tmp_path):
    corpus = [[[("x" * n, "LONG" if n > 4 else "SHORT")] for n in range(1, 9)]] * 10
    tagger = train(corpus, templates=[], features={"long": is_long}, C=1, sure=0)
    tagger.save(tmp_path / "m")
    with pytest.raises(ValueError, match="features={'long': function}"):
        DMSTagger.load(tmp_path / "m")
    loaded = DMSTagger.load(tmp_path / "m", features={"long": is_long})
    assert loaded.tag(["cat", "leopard"]) == [("cat", "SHORT"), ("leopard", "LONG")]


def test_training_sees_the_features_that_decoding_does(tagger):
    model, sentences = tagger.engine.model.domain, invented.sentences(5)
    sentences.append([("ALL-2", "NN"), ("CAPS", "NNS"), ("’", ".")])
    tokens = Task.of(
        [sentences + invented.sentences()], [], resolve("default", {"recase": 0}), 0
    ).tokens
    values, chosen = token_values(tokens, model.features), np.ones(len(tokens), bool)
    found = np.stack(list(feature_keys(tokens, model.features.parsed, values, chosen)), axis=1)
    expected = []
    for sentence in sentences:
        context = Context(model.features, [word for word, _ in sentence])
        for i in range(len(sentence)):
            history = {j - i: tag for j, (_, tag) in enumerate(sentence[:i])}
            expected.append([context.key(t, i, history) for t in model.features.parsed])
    assert found[: len(expected)].tolist() == expected


def test_the_log_linear_learner_finds_scikit_learns_optimum():
    rng = np.random.default_rng(0)
    columns = rng.integers(1, 6, (3, 400)).astype(np.uint64)
    gold = ((columns[0] + rng.integers(2, size=400).astype(np.uint64)) % 3).astype(np.int32)
    examples = Examples.of(iter(columns), gold, 3, 1)
    matrix = np.zeros((len(gold), len(examples.keys)))
    np.put_along_axis(matrix, examples.features, 1, axis=1)
    expected = LogisticRegression(C=0.5, fit_intercept=False, tol=1e-8).fit(matrix, gold).coef_.T
    assert fit_loglinear(examples, 0.5, 60, 0) == pytest.approx(expected, abs=0.03)


def test_progress_goes_to_standard_error(capsys):
    DMSTagger.train(invented.documents())
    out, err = capsys.readouterr()
    assert not out and "100%" in err


@pytest.mark.parametrize(
    ("corpus", "message"),
    [
        ([], "is empty"),
        ([[], [[]]], "is empty"),
        ([[("a", None)]], "no tagged token"),
        (None, "None, not a reader"),
        ("train.conllu", "open_corpus"),
        ([("a", "DT")], "sentence 0, token 0 is not a .word, tag. pair"),
        ([[("a", "DT")], ["ab"]], "sentence 1, token 0 is not"),
        ([[("a", "DT"), ("b", "NN", "O")]], "sentence 0, token 1 is not"),
        (
            [[[("a", "DT")], [(float("nan"), "NN")]]],
            "document 0, sentence 1, token 0: the word is nan",
        ),
        ([[("a", 3)]], "token 0: the tag is 3"),
        ([[("a", "")]], "the tag is empty"),
        ([[("a", "DT")], None], "sentence 1 is None"),
        ([[("NN", f"w{i}") for i in range(5000)]], "not the reverse"),
    ],
)
def test_a_malformed_corpus_is_refused_with_the_place(corpus, message):
    with pytest.raises((TypeError, ValueError), match=message):
        train(corpus)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"preset": "best"}, "choose from 'default', 'paper'"),
        ({"c": 1}, "unknown setting 'c'"),
        ({"C": 0}, "C is 0"),
        ({"C": float("nan")}, "C is nan"),
        ({"beam": 1.5}, "whole number"),
        ({"C": {"other": 1}}, "'domain' and 'general'"),
        ({"seed": -1}, "seed is -1"),
        ({"templates": ["lower"]}, "cannot read 'lower'"),
        ({"templates": ["stem[0]"]}, "unknown form 'stem'"),
        ({"templates": ["lower[9]"]}, "at most 8"),
        ({"features": {"lower": str.lower}}, "is taken"),
    ],
)
def test_a_bad_setting_is_refused_with_the_remedy(settings, message):
    with pytest.raises((TypeError, ValueError), match=message):
        train(invented.documents(), **settings)


def test_train_on_an_instance_shows_the_right_call(tagger):
    with pytest.raises(TypeError, match=r"tagger = DMSTagger\.train"):
        tagger.train(invented.documents())

import pytest

from corpora_readers import PartialSentence
from nltk_dms import PointwiseTagger, Segmenter
from tests.pointwise.invented import KINDS, analyse, sentences, tagged, tags, train


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("corpus", "options", "message"),
    [
        ([], {}, "corpus is empty"),
        ([[], []], {}, "corpus is empty"),
        ("train.txt", {}, "open_corpus"),
        (["子猫が鳴く"], {}, "sentence 0 is a string, not a sentence"),
        (tagged("a/X b/Y"), {}, "item 0 is .*, not a sentence"),
        ([[("a", "X"), (3, "Y")]], {}, "sentence 0, token 1"),
        (None, {"preset": "fast"}, "unknown preset 'fast'"),
        (None, {"widow": 3}, "unknown setting 'widow'; choose from window"),
        (None, {"window": 9}, "window is 9; .* from 0 to 8"),
        (None, {"C": float("nan")}, "C is nan"),
        (None, {"seed": -1}, "seed is -1"),
        (None, {"templates": "char[1]"}, "must be a list of strings"),
        (None, {"templates": ["tag[-1]"]}, "template"),
        (None, {"dictionary": "words.txt"}, "dictionary is a string"),
        (None, {"dictionary": ["犬", 3]}, "dictionary, entry 1"),
    ],
)
def test_training_says_what_is_wrong(kind, corpus, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        train(kind, corpus, **options)


@pytest.mark.parametrize(
    ("kind", "corpus", "options", "message"),
    [
        ("PointwiseTagger", [["a", "b"]], {}, "no tagged word; .* train a Segmenter"),
        ("PointwiseTagger", None, {"segment": "yes"}, "give True, False or a Segmenter"),
        ("PointwiseTagger", None, {"preset": "paper", "fallback": "NN"}, "'NN' is not one of"),
        ("RerankingTagger", [tagged("a/X b")] * 9, {}, "two fully tagged sentences"),
        ("RerankingTagger", None, {"n_jobs": 0}, "n_jobs"),
        ("Segmenter", [["a", "b"]], {}, "both a boundary .* and a gap inside"),
        ("Segmenter", [PartialSentence("ab", (None,))], {}, "both a boundary"),
    ],
)
def test_each_kind_says_what_it_lacks(kind, corpus, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        train(kind, corpus, **options)


@pytest.mark.parametrize("kind", KINDS[:2])
def test_the_smallest_corpus_trains(kind, preset):
    assert tags(train(kind, [tagged("a/X"), tagged("b/X")], preset), "a c") == "X X"


def test_a_label_outside_the_tag_set_is_refused_by_place():
    tagger = PointwiseTagger.train(sentences())
    with pytest.raises(ValueError, match="sentence 1, token 1: the model has no tag 'NN'"):
        tagger.adapt([tagged("犬/名詞"), tagged("白い 犬/NN")])
    with pytest.raises(ValueError, match="dictionary, word 0: the model has no tag 'NN'"):
        tagger.adapt([], dictionary={"犬": "NN"})


def test_text_and_tokens_are_not_confused(segmenter):
    tagger = PointwiseTagger.train(sentences())
    for call, message in [
        (lambda: tagger.tag("子猫が鳴く"), "string"),
        (lambda: tagger.tag_sents([["犬"], ["犬", None]]), "sentence 1"),
        (lambda: tagger.choose_words(["子猫が鳴く"], 1), "sentence 0"),
        (lambda: segmenter.choose_words([["子猫"]], 1), "give a Segmenter strings"),
        (lambda: segmenter.tokenize("犬".encode()), "decode it first"),
        (lambda: segmenter.tokenize(["犬"]), "use tokenize_sents"),
        (lambda: segmenter.tokenize_sents("子猫が鳴く"), "string"),
        (Segmenter, "no Segmenter ships"),
        (PointwiseTagger, "no PointwiseTagger ships"),
    ]:
        with pytest.raises(TypeError, match=message):
            call()


def test_nothing_in_gives_nothing_out_and_teaches_nothing(model):
    assert analyse(model, "") == analyse(model, " \n") == []
    with pytest.raises(ValueError, match="corpus is empty"):
        model.adapt([])
    with pytest.raises(TypeError, match="would leave this one unchanged"):
        model.train(sentences())
    with pytest.raises(ValueError, match="count is -1"):
        model.choose_words([], -1)

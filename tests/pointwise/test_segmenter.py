import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from corpora_readers import PartialSentence
from nltk_dms import Segmenter
from nltk_dms.decoding import backend
from nltk_dms.evaluation.segmentation import score_segmentation
from nltk_dms.features.hashing import hash_text
from nltk_dms.features.tables import WordTable
from nltk_dms.pointwise.decoding import segmenting
from nltk_dms.pointwise.model.segmenter import (
    DICTIONARY_ATTRIBUTES,
    ZERO,
    SegmenterModel,
    match,
    prefixes,
    with_words,
)
from nltk_dms.pointwise.training.settings import SegmenterSettings
from nltk_dms.pointwise.training.tagger import bare
from tests.pointwise.invented import sentences, train

EMPTY = WordTable.of_strings({})
ODD = "子猫がカｶaＡ7é𠮷😀 \n\u3000\u3099\u200d\0\ud800"
texts = st.text(st.sampled_from(ODD) | st.characters(), max_size=40)
atoms = st.builds(
    "{}[{}]".format,
    st.sampled_from(["char", "type"]) | st.sampled_from([a.form for a in DICTIONARY_ATTRIBUTES]),
    st.integers(-1, 1) | st.integers(-8, 8),
)
templates = st.lists(st.lists(atoms, min_size=1, max_size=6).map(" ".join), min_size=1, max_size=12)


def test_new_sentences_are_cut_into_their_words(preset):
    gold = bare(sentences(30, seed=1))
    assert train("Segmenter", preset=preset).tokenize_sents(map("".join, gold)) == gold


def test_the_features_are_those_of_the_papers_figure_1():
    model = train("Segmenter", preset="paper", window=3, n=3)._model
    text = "健康児に本剤を接種し"
    keys = model.keys([text], match([text], {}.get), slice(None))
    fired = {t.text: c[5] for t, c in zip(model.parsed, keys, strict=True) if c[5] and t.atoms}
    parsed, expected = {t.text: t for t in model.parsed}, {}
    for name, around in ("char", "児に本剤を接"), ("type", "KHKKHK"):
        for part in (slice(i, i + n) for n in (1, 2, 3) for i in range(7 - n)):
            template = " ".join(f"{name}[{offset}]" for offset in range(-3, 3)[part])
            expected[template] = parsed[template].key(map(hash_text, around[part]))
    assert fired == expected


def test_dictionary_flags_tell_the_lengths_that_start_at_end_at_and_span_a_gap():
    starts, ends, spans = match(["abcd"], prefixes(["a", "abc", "bc", "cdx"]).get).tolist()
    assert (starts, ends, spans) == ([0b101, 0b10, 0, 0], [0, 0b1, 0, 0b110], [0, 0b100, 0b110, 0])


def test_a_dictionary_finds_words_that_no_sentence_has(preset):
    rng = np.random.default_rng(0)
    kanji = iter(map(chr, range(0x4E00, 0x9FFF)))
    corpus = [
        ["".join(next(kanji) for _ in range(size)) for size in rng.integers(2, 5, 6)]
        for _ in range(101)
    ]
    new, known = corpus.pop(), [word for sentence in corpus for word in sentence]
    without = Segmenter.train(corpus, preset, dictionary=known)
    assert without.tokenize("".join(new)) != new
    assert without.adapt([], dictionary=new).tokenize("".join(new)) == new
    assert Segmenter.train(corpus, preset, dictionary=known + new).tokenize("".join(new)) == new


def test_unknown_gaps_teach_nothing(preset):
    corpus = [PartialSentence("abcd", (True, None, None)), PartialSentence("cdab", (0, None, None))]
    segmenter = Segmenter.train(corpus * 10, preset)
    assert segmenter.about["data"]["gaps"] == 20
    assert segmenter.margins("abcd")[1] > 0 > segmenter.margins("cdab")[1]


def test_adapting_learns_a_word_from_its_own_gaps(preset):
    old, gold = train("Segmenter", preset=preset), bare(sentences(30, seed=1))
    new = old.adapt([PartialSentence("白い川魚が見る", (None, 1, 0, 1, None, None))] * 20)
    assert old.tokenize("小さい川魚を探す") == ["小さい", "川", "魚", "を", "探す"]
    assert new.tokenize("小さい川魚を探す") == ["小さい", "川魚", "を", "探す"]
    assert score_segmentation(gold, new.tokenize_sents(map("".join, gold))).words.f > 0.95


@given(texts)
def test_only_ascii_space_is_lost_and_all_views_agree(segmenter, text):
    words, spans = segmenter.tokenize(text), list(segmenter.span_tokenize(text))
    assert "".join(words) == "".join(c for c in text if c not in " \t\n\v\f\r")
    assert [text[start:end] for start, end in spans] == words
    assert np.flatnonzero(segmenter.margins(text) > 0).tolist() == [start for start, _ in spans]


def test_a_combined_character_is_never_cut(segmenter):
    family = "👩\u200d👩\u200d👧"
    words = segmenter.tokenize(f"魚か\u3099見る{family}")
    assert all(any(whole in word for word in words) for whole in ("か\u3099", family))


@pytest.mark.skipif(not backend.kernel(), reason="needs the kernel")
@settings(max_examples=120)
@given(texts, st.sampled_from([1, 1, 20]), templates | st.just(SegmenterSettings.templates))
def test_the_kernel_scores_as_the_reference_does(text, repeats, templates):
    text, rng = text * repeats, np.random.default_rng(len(text))  # Some span several stretches.
    places = zip(rng.integers(len(text) + 1, size=12), [1, 2, 3, 5, 32, 33] * 2, strict=True)
    dictionary = with_words(EMPTY, [text[start : start + size] for start, size in places])
    blank, runs = SegmenterModel(("bias", *templates), EMPTY, dictionary, {}), text.split(" ")
    keys = np.concatenate(list(blank.keys(runs, match(runs, dictionary.number), slice(None))))
    numbers = rng.integers(1, 2 * ZERO, len(keys)) * (keys > 0) * (rng.random(len(keys)) < 0.9)
    model = SegmenterModel(blank.templates, WordTable.of_numbers(keys, numbers), dictionary, {})
    kernel, reference = segmenting.decoder(model), segmenting.Reference(model)
    assert kernel.scores(text) == reference.scores(text)
    assert kernel.tokenize(text) == reference.tokenize(text)

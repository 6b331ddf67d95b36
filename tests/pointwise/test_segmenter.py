import numpy as np
from hypothesis import given

from corpora_readers import PartialSentence
from nltk_dms import Segmenter
from nltk_dms.evaluation.segmentation import score_segmentation
from nltk_dms.features.hashing import hash_text
from nltk_dms.pointwise.model.segmenter import match, prefixes
from nltk_dms.pointwise.training.corpus import untagged
from tests.pointwise.invented import sentences, train
from tests.pointwise.test_kernel import texts


def test_new_sentences_are_cut_into_their_words(preset):
    gold = untagged(sentences(30, seed=1))
    assert train("Segmenter", preset=preset).tokenize_sents(map("".join, gold)) == gold


def test_the_features_are_those_of_the_papers_figure_1():
    model = train("Segmenter", preset="paper", window=3, n=3).model
    text = "健康児に本剤を接種し"
    keys = model.keys([text], match([text], {}.get))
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
    old, gold = train("Segmenter", preset=preset), untagged(sentences(30, seed=1))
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

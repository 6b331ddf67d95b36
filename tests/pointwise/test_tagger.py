import numpy as np
import pytest

from corpora_readers import PartialSentence
from nltk_dms import PointwiseTagger
from nltk_dms.features.hashing import BOUNDARY, hash_text
from nltk_dms.pointwise.decoding.scoring import Extractor
from nltk_dms.pointwise.model.characters import type_set
from tests import invented as english
from tests.pointwise.invented import analyse, sentences, tagged, tags, train

LINES = ["a/DT duck/NN swam/VBD", "we/PRP duck/VBP down/RP", "to/TO duck/VB it/PRP"]
DUCKS = [tagged(line) for line in LINES] * 8


@pytest.fixture(scope="module")
def paper():
    return PointwiseTagger.train(DUCKS, "paper", dictionary={"dive": ["VB", "NN"], "swam": "NN"})


def test_case_1_a_word_with_several_tags_has_a_classifier(paper):
    assert paper.tag_sents(english.untagged(DUCKS[:3])) == DUCKS[:3]
    first, second, third = paper.confidences(["we", "duck", "down"])[1][1].items()
    assert first[0] == "VBP" and {second[0], third[0]} == {"NN", "VB"}
    assert 100 > first[1] > second[1] == 0 >= third[1]


def test_case_2_a_word_with_one_tag_keeps_it_whatever_the_dictionary_says(paper):
    assert paper.confidences(["a", "swam"])[1] == ("swam", {"VBD": 100})


def test_case_3_a_word_of_the_dictionary_has_its_first_entry(paper):
    assert paper.confidences(["a", "dive", "swam"])[1] == ("dive", {"VB": 100})


def test_case_4_any_other_word_is_a_noun(paper):
    assert paper.confidences(["we", "paddle", "down"])[1] == ("paddle", {"NN": 0})
    assert tags(PointwiseTagger.train(DUCKS, "paper", fallback="RP"), "paddle") == "RP"


def test_the_features_are_those_of_the_papers_figure_2():
    features = train("PointwiseTagger", preset="paper", window=3, n=3).model.features
    keys = Extractor(features).extract([["健康", "児", "に", "本剤", "を", "接種", "し"]]).features
    fired = {t.text: column[3] for t, column in zip(features.parsed, keys, strict=True)}
    templates, offsets = {t.text: t for t in features.parsed}, [-3, -2, -1, 1, 2, 3]
    expected = {"word[0]": templates["word[0]"].key([hash_text("本剤")])}
    for name, around in ("char", "康児にを接種"), ("type", "KKHHKK"):
        for part in (slice(i, i + n) for n in (1, 2, 3) for i in range(7 - n)):
            text = " ".join(["word[0]", *(f"{name}[{offset}]" for offset in offsets[part])])
            expected[text] = templates[text].key(map(hash_text, ["本剤", *around[part]]))
    assert fired == expected


def test_features_stop_at_the_edge_of_a_sentence(paper):
    features = paper.model.features
    place = features.templates.index("word[0] char[-1]")
    keys = list(Extractor(features).extract([["a"], [], ["duck"]]).features)[place]
    assert keys[1] == features.parsed[place].key([hash_text("duck"), BOUNDARY])


def test_the_six_character_types():
    assert [type_set(c) for c in "漢々カｶーかaＡé7７、😀"] == list("KKkkkHRRRNNOO")
    assert type_set("食べる物") == "KH"


def test_the_default_guesses_unknown_words_from_their_form_and_context():
    tagger = PointwiseTagger.train(english.documents())
    assert tagger.accuracy(english.sentences()) > 0.95
    assert tags(tagger, "42 muddy badgers can swim .") == "CD JJ NNS MD VB ."


def test_confidences_agree_with_tags_and_keep_within_the_margin():
    tagger = PointwiseTagger.train(english.documents(), margin=0.7)
    found = [tagger.confidences(words) for words in english.untagged(english.sentences())]
    found.append(tagger.confidences(["zzz", "qq", "xs"]))
    for sentence in found:
        assert tagger.tag(w for w, _ in sentence) == [(w, next(iter(c))) for w, c in sentence]
    values = [list(candidates.values()) for sentence in found for _, candidates in sentence]
    rivals = [v for v in values if v != [100]]
    assert 0 < len(rivals) < len(values)
    assert all(v[1] == 0 and 0 <= v[0] - v[-1] <= 0.7001 for v in rivals)


def test_an_unlabelled_word_is_only_context(preset):
    corpus = [tagged("a duck/NN swam"), tagged("we duck/VBP down")] * 8
    tagger = PointwiseTagger.train(corpus, preset)
    assert (tagger.tags, tagger.about["data"]["tokens"]) == (["NN", "VBP"], 16)
    assert [tags(tagger, s).split()[1] for s in ("a duck swam", "we duck down")] == ["NN", "VBP"]


def test_a_word_is_learned_from_a_sentence_whose_other_boundaries_are_unknown(preset):
    partial = PartialSentence("魚がぴょんと飛ぶ", (None, 1, 0, 0, 0, 1, None), ((2, 6, "副詞"),))
    tagger = PointwiseTagger.train(sentences() + [partial] * 9, preset, segment=True)
    assert analyse(tagger, partial.text) == tagged("魚/名詞 が/助詞 ぴょんと/副詞 飛ぶ/動詞")


@pytest.mark.parametrize(
    "dictionary",
    [{"dive": "RP"}, {"dive": {"RP"}}, [("dive", "RP"), "other"], [[("dive", "RP")]]],
)
def test_a_dictionary_settles_a_new_word_in_training_and_later(preset, dictionary):
    plain = PointwiseTagger.train(DUCKS, preset)
    assert tags(plain, "a dive swam") == "DT NN VBD"
    assert tags(plain.adapt([], dictionary=dictionary), "a dive swam") == "DT RP VBD"
    trained = PointwiseTagger.train(DUCKS, preset, dictionary=dictionary)
    assert tags(trained, "a dive swam") == "DT RP VBD"


def test_a_dictionary_takes_no_tag_from_a_known_word(preset):
    tagger = PointwiseTagger.train(DUCKS, preset).adapt([], dictionary={"duck": "RP"})
    assert tags(tagger, "a duck swam") == "DT NN VBD"


def test_a_label_overrules_the_dictionary(preset):
    tagger = PointwiseTagger.train(DUCKS, preset, dictionary={"dive": "RP"})
    assert tags(tagger.adapt([tagged("a dive/NN swam")] * 3), "a dive swam") == "DT NN VBD"


def test_adapting_learns_one_label_and_forgets_nothing(preset):
    old, gold = PointwiseTagger.train(english.documents(), preset), english.sentences()
    before = old.tag_sents(english.untagged(gold))
    new = old.adapt([tagged("otters follow stat/CD .")])
    assert [tags(t, "otters follow stat .").split()[2] == "CD" for t in (old, new)] == [False, True]
    assert new.accuracy(gold) >= old.accuracy(gold) - 0.01
    assert old.tag_sents(english.untagged(gold)) == before
    assert new.about["adaptations"] == [{"sentences": 1, "tokens": 1}]


def test_full_width_letters_are_the_same_as_ascii(paper):
    assert tags(paper, "ｗｅ ｄｕｃｋ ｄｏｗｎ") == "PRP VBP RP"


def test_the_words_to_label_are_unknown_frequent_and_distinct(paper):
    pool = [["we", "row", "down"], ["a", "coot", "swam"], ["to", "coot", "it"]]
    assert paper.choose_words(pool, 2) == [(1, 1), (0, 1)]
    assert paper.choose_words(pool, 2, answered=np.array([[1, 1], [2, 1]]))[0] == (0, 1)
    assert paper.choose_words(pool, 0) == paper.choose_words([], 5) == []


def test_in_a_string_the_place_to_label_is_a_character():
    texts = ["子猫が鳴く。", "", "小鳥はぐんぐん飛ぶ。"]
    for kind in "PointwiseTagger", "RerankingTagger", "Segmenter":
        ((sentence, position),) = train(kind).choose_words(texts, 1)
        assert sentence == 2 and 3 <= position <= 7

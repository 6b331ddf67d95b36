import json
import random
import time

import nltk
import pytest

from corpora_readers import Document, open_corpus
from nltk_dms import DMSTagger, evaluate
from nltk_dms.evaluation import learning_curve, mcnemar
from nltk_dms.evaluation.metrics import word_verdicts
from tests.evaluation.invented import parse, sentences, tokens


@pytest.fixture(scope="module")
def report(tagger, gold):
    return evaluate(tagger, gold)


def test_accuracy_and_tag_scores_are_nltks_own(train, gold):
    unigram = nltk.UnigramTagger(sentences(train), backoff=nltk.DefaultTagger("NN"))
    report, flat = evaluate(unigram, gold), sentences(gold)
    assert report.accuracy == unigram.accuracy(flat) < 1
    assert {tag: s.precision for tag, s in report.tags.items()} == unigram.precision(flat)
    assert {tag: s.recall for tag, s in report.tags.items()} == unigram.recall(flat)
    assert {tag: s.f_measure for tag, s in report.tags.items()} == unigram.f_measure(flat)
    matrix = unigram.confusion(flat)
    assert all(matrix[c.gold, c.found] == c.count for c in report.confusions)
    assert sum(c.count for c in report.confusions) == round(
        report.total.tokens * (1 - report.accuracy)
    )


def test_each_genre_has_the_accuracy_of_each_model(report, tagger, gold):
    assert list(report.genres) == ["news", "notes"]
    for genre, part in report.genres.items():
        own = sentences(document for document in gold if document.genre == genre)
        assert (part.documents, part.sentences, part.tokens) == (4, 48, sum(map(len, own)))
        for name, model in (
            ("domain", tagger.domain),
            ("general", tagger.general),
            ("selected", tagger),
        ):
            assert part.scores[name].accuracy == nltk.TaggerI.accuracy(model, own)


def test_the_ceiling_takes_the_better_model_for_each_sentence(train, gold):
    templates = {"domain": ["lower[0]"], "general": ["shape[0]", "lower.suffix1[0]", "tag[-1]"]}
    tagger = DMSTagger.train(train, templates=templates, progress=False)
    report = evaluate(tagger, gold)
    right = sum(
        len(s) * max(tagger.domain.accuracy([s]), tagger.general.accuracy([s]))
        for s in sentences(gold)
    )
    assert report.total.ceiling == pytest.approx(right / report.total.tokens)
    assert report.total.ceiling > max(s.accuracy for s in report.total.scores.values())


def test_the_general_share_counts_sentences(tagger, gold):
    by_length = tagger.with_selector(lambda words: "general" if len(words) < 4 else "domain")
    short = [len(words) < 4 for words in tokens(gold)]
    assert 0 < evaluate(by_length, gold).total.general_share == sum(short) / len(short)


def test_a_model_knows_its_unknown_tokens_as_its_training_corpus_does(report, tagger, train, gold):
    seen = {word.lower() for words in tokens(train) for word in words}
    verdicts = [
        found == tag
        for sentence, words in zip(sentences(gold), tokens(gold), strict=True)
        for (word, tag), (_, found) in zip(sentence, tagger.tag(words), strict=True)
        if word.lower() not in seen
    ]
    for total in report.total, evaluate(tagger, gold, train=train).total:
        assert total.unknown_tokens == len(verdicts) > 0
        assert total.scores["selected"].unknown_accuracy == sum(verdicts) / len(verdicts)


def test_case_and_digits_make_no_token_unknown():
    gold = parse("Otter/NN 1,250/CD newt/NN")
    assert evaluate(gold, gold, train=parse("otter/NN 7/CD")).total.unknown_tokens == 1
    assert evaluate(gold, gold).total.unknown_tokens is None


def test_word_accuracy_forgives_only_the_conventions():
    gold = parse("Go/VB to/IN x.example/ADD -/HYPH -LRB-/-LRB- in/IN To/TO to/RB !/.")
    ours = parse("Go/VB to/TO x.example/NN -/: -LRB-/NN in/TO To/IN to/TO !/NN")
    assert word_verdicts(gold, ours) == [True, True, False, True, False]
    assert evaluate(ours, gold).total.scores["predictions"].word_accuracy == 3 / 5


def test_mcnemar_agrees_with_a_case_worked_by_hand():
    # Of 10 tokens on which they differ, 8 go one way: p = 2 (1 + 10 + 45) / 1024.
    first, second = "RRRRRRRRWWRRRW", "WWWWWWWWRRRRRW"
    expected = (8, 2, pytest.approx(112 / 1024))
    assert mcnemar([v == "R" for v in first], [v == "R" for v in second]) == expected
    gold, a, b = ([[("w", tag) for tag in tags]] for tags in ("R" * 14, first, second))
    with pytest.warns(match="conventions"):
        test = evaluate(a, gold, against={"b": b}).total.comparisons[0]
    assert (test.wins, test.losses, test.p) == expected
    assert test.difference == pytest.approx(6 / 14)
    assert mcnemar([True, False], [True, False]).p == 1
    with pytest.raises(ValueError, match="2 and 1 verdicts"):
        mcnemar([True, False], [True])


def test_unlabelled_tokens_are_context_and_are_not_scored():
    gold = [[("a", None), ("b", "NN"), ("c", "VB")], [("d", None)]]
    total = evaluate(nltk.DefaultTagger("NN"), gold).total
    assert (total.sentences, total.tokens, total.scores["DefaultTagger"].accuracy) == (1, 2, 0.5)


def test_a_word_left_untagged_is_an_error():
    report = evaluate(nltk.UnigramTagger(parse("a/DT")), parse("a/DT newt/NN"))
    assert (report.accuracy, report.confusions[0].found) == (0.5, "(no tag)")


def test_speed_is_tokens_over_seconds():
    class Slow(nltk.DefaultTagger):
        def tag_sents(self, sentences):
            clock[0] += 2
            return super().tag_sents(sentences)

    clock, gold = [0.0], {"a": parse("x/NN y/NN"), "b": parse("x/NN " * 6)}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(time, "perf_counter", lambda: clock[0])
        report = evaluate(Slow("NN"), gold)
    parts = (*report.genres.values(), report.total)
    assert [part.scores["Slow"].tokens_per_second for part in parts] == [1, 3, 2]


def test_every_kind_of_corpus_gives_the_same_figures(folder, report, tagger, gold):
    by_genre = {genre: [d for d in gold if d.genre == genre] for genre in report.genres}
    with_empty = [Document([], genre="void"), *gold]
    for corpus in open_corpus("gold"), by_genre, iter(gold), with_empty:
        again = evaluate(tagger, corpus)
        assert again.tags == report.tags
        assert {g: p.ceiling for g, p in again.genres.items()} == {
            g: p.ceiling for g, p in report.genres.items()
        }
    assert evaluate(tagger, iter(sentences(gold))).accuracy == report.accuracy


def test_nltks_categories_are_genres(tmp_path, monkeypatch):
    for name, text in {"a1": "x/NN y/VB", "a2": "", "b1": "x/NN"}.items():
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(nltk.data, "path", [str(tmp_path)])
    reader = nltk.corpus.reader.CategorizedTaggedCorpusReader(
        str(tmp_path), r"\w\d", cat_pattern=r"(\w)"
    )
    genres = evaluate(nltk.DefaultTagger("NN"), reader).genres
    assert {g: p.scores["DefaultTagger"].accuracy for g, p in genres.items()} == {"a": 0.5, "b": 1}


def test_one_genre_can_be_scored_from_predictions_for_all(report, tagger, gold):
    notes = evaluate(tagger.tag_sents(tokens(gold)), gold, genres="notes")
    assert notes.accuracy == report.genres["notes"].scores["selected"].accuracy


def test_baselines_are_nltks_taggers_on_the_same_data(tagger, train, gold, tmp_path, monkeypatch):
    monkeypatch.setattr(nltk.data, "path", [str(tmp_path)])
    state = random.getstate()
    report = evaluate(tagger, gold, train=train, baselines=["backoff", "perceptron", "crf"], seed=3)
    assert random.getstate() == state
    assert not list(tmp_path.iterdir())
    perceptron = nltk.PerceptronTagger(load=False)
    random.seed(3)
    perceptron.train(sentences(train))
    scores = report.total.scores
    assert scores["perceptron"].accuracy == perceptron.accuracy(sentences(gold))
    assert 0.6 < scores["backoff"].accuracy < scores["crf"].accuracy


def test_json_holds_the_figures(report):
    data = json.loads(report.to_json())
    assert data["total"]["scores"][data["name"]]["accuracy"] == report.accuracy
    assert data["genres"]["news"]["tokens"] == report.genres["news"].tokens


def test_a_learning_curve_ends_at_the_whole_corpus(train, gold):
    def trainer(documents):
        return DMSTagger.train(documents, progress=False)

    curve = learning_curve({"ours": trainer}, train, gold, points=3, progress=False)["ours"]
    assert len(curve) == 3
    assert curve[-1][0] == sum(map(len, sentences(train)))
    assert curve[0][1] < curve[-1][1]


def test_traces_are_left_out_and_a_warning_says_so():
    gold = [[("*-1", "-NONE-"), ("They", "PRP"), ("swim", "VBP"), ("0", "-NONE-")]]
    copy_with_traces = [[("*-1", "SYM"), ("They", "PRP"), ("swim", "VBP"), ("0", "CD")]]
    for system in DMSTagger(), copy_with_traces, [gold[0][1:3]]:
        with pytest.warns(UserWarning, match="traces.* 2 in all"):
            report = evaluate(system, gold)
        assert (report.total.tokens, report.accuracy) == (2, 1.0)
    with pytest.warns(UserWarning, match="traces"):
        assert DMSTagger().accuracy(gold) == 1.0


def test_lemmas_are_scored_where_the_gold_has_them():
    sentence = [("Mice", "NNS"), ("ran", "VBD"), ("home", "RB"), ("fast", "RB"), (".", ".")]
    gold = [Document([sentence], lemmas=[["MOUSE", "run", "house", None, "stop"]])]
    others = {"copy": [Document([sentence], lemmas=[["mice", "run", None, "x", "."]])]}
    report = evaluate(DMSTagger(), gold, against=others | {"bare": [sentence]})
    scores = {name: score.lemma_accuracy for name, score in report.total.scores.items()}
    assert (scores["selected"], scores["copy"], scores["bare"]) == (2 / 3, 1 / 3, None)
    assert "Lemmas" in repr(report)
    assert "Lemmas" not in repr(evaluate(DMSTagger(), [sentence]))

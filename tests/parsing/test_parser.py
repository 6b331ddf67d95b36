import copy
import dataclasses
import pickle
from concurrent.futures import ThreadPoolExecutor

import nltk
import pytest
from nltk import Tree

from corpora_readers import open_corpus
from nltk_dms.parsing import PCFGParser, score_trees


class Doubtful(nltk.TaggerI):
    """Takes "swim" for a plural noun with the given probability, and otherwise for a verb."""

    def __init__(self, noun):
        self.tags = {"Kelp": {"NN": 0.5, "NNS": 0.5}, "swim": {"NNS": noun, "VBP": 1 - noun}}
        self.tags |= {"Otters": {"NNS": 1.0}, ".": {".": 1.0}}

    def tag(self, tokens):
        return [(word, max(tags, key=tags.get)) for word, tags in self.tag_probs(tokens, 0)]

    def tag_probs(self, tokens, theta):
        return [
            (w, {t: p for t, p in self.tags[w].items() if p >= theta * max(self.tags[w].values())})
            for w in tokens
        ]


def tagged(text):
    return [tuple(token.split("/")) for token in text.split()]


def test_training_sentences_get_their_own_trees(parser, trees):
    for tree in trees:
        assert parser.parse_tagged(tree.pos()) == Tree("ROOT", [tree])


def test_works_as_an_nltk_parser_with_any_nltk_tagger(trees):
    parser = PCFGParser.train(trees, nltk.UnigramTagger([tree.pos() for tree in trees]))
    words, expected = trees[0].leaves(), Tree("ROOT", [trees[0]])
    assert isinstance(parser, nltk.ParserI)
    assert parser.parse_one(iter(words)) == expected
    assert [list(parses) for parses in parser.parse_sents([words])] == [[expected]]
    # A unigram tagger answers None for a new word, so the grammar chooses.
    assert parser.parse_one(["Walruses", "swim", "."]).pos()[0] == ("Walruses", "NNS")


@pytest.mark.parametrize("mode", ["multi", "prob", None])
def test_second_tag_rescues_a_sentence_that_the_best_tag_ruins(parser, mode):
    parser = parser.with_settings(tagger=Doubtful(noun=0.7), mode=mode)
    words = ["Otters", "swim", "."]
    assert parser.parse_one(words).pos()[1] == ("swim", "VBP")
    for without in parser.with_settings(mode="single"), parser.with_settings(theta=0.5):
        assert without.parse_one(words).pos()[1] == ("swim", "NNS")


def test_prob_follows_the_probabilities_and_multi_ignores_them(parser):
    def choices(mode):
        taggers = Doubtful(noun=0.001), Doubtful(noun=0.999)
        parsers = [parser.with_settings(tagger=t, mode=mode, theta=0) for t in taggers]
        return [p.parse_one(["Kelp", "swim", "."]).pos()[1][1] for p in parsers]

    assert choices("prob") == ["VBP", "NNS"]
    assert len(set(choices("multi"))) == 1


def test_a_tags_frequency_is_not_counted_twice():
    # Here the grammar knows only the prior, so dividing by p(t) leaves the tagger to decide.
    parser = PCFGParser.train(map(Tree.fromstring, ["(X (A a))"] * 9 + ["(X (B b))"]))
    assert parser.parse_tagged([("new", {"A": 0.49, "B": 0.51})]).pos() == [("new", "B")]
    assert parser.parse_tagged([("new", {"A": 0.51, "B": 0.49})]).pos() == [("new", "A")]


@pytest.mark.parametrize("number", [2, 3, 6, 7])
def test_classic_tags_suit_a_treebank_with_extended_ones(parser, trees, number):
    classic = {"HYPH": ":", "-LRB-": "(", "-RRB-": ")"}
    sentence = [(w, "TO" if w == "to" else classic.get(t, t)) for w, t in trees[number].pos()]
    tree = parser.parse_tagged(sentence)
    assert tree.pos() == sentence
    assert score_trees([trees[number]], [tree]).f == 1


def test_extended_tags_suit_a_classic_treebank():
    gold = Tree.fromstring(
        "(S (VP (VB Go) (PP (TO to) (NP (NNP Oban)))) (: --) (PP (IN by) (NN bus)))"
    )
    tree = PCFGParser.train([gold]).parse_tagged(
        tagged("Go/VB to/IN a.example/ADD ~/NFP by/IN bus/NN")
    )
    assert score_trees([gold], [tree]).f == 1


def test_tags_from_another_tag_set_fall_back_on_the_words(parser, trees):
    tree = parser.parse_tagged(tagged("The/DET otters/NOUN eat/VERB fish/NOUN ./PUNCT"))
    assert score_trees([trees[1]], [tree]).f == 1


@pytest.mark.parametrize("wrapper", ["{}", "( {} )", "(TOP {})", "(ROOT {})", "( (TOP {}))"])
def test_roots_function_tags_and_traces_make_no_difference(wrapper):
    text = "(S (NP-SBJ-1 (NN Kelp)) (VP=2 (VBD sank) (NP (-NONE- *-1)) (ADVP|PRT (RB down))))"
    tree = Tree.fromstring(wrapper.format(text))
    before = copy.deepcopy(tree)
    parser = PCFGParser.train([tree, Tree.fromstring("(S (-NONE- *))")])
    assert parser.parse_tagged(tagged("Kelp/NN sank/VBD down/RB")) == Tree.fromstring(
        "(ROOT (S (NP (NN Kelp)) (VP (VBD sank) (ADVP (RB down)))))"
    )
    assert tree == before


def test_unrefined_grammar_covers_what_the_refined_one_cannot(parser):
    # No training tree has a noun phrase with a verb in it after a preposition.
    tags = ["NNS", "VBP", "IN", "JJ", "HYPH", "VBN", "NNS", "."]
    assert nltk.ViterbiParser(parser.grammar()).parse_one(tags) is None
    assert parser.parse_tagged([("new", tag) for tag in tags]).label() == "ROOT"


def test_sentences_without_a_parse_or_too_long_are_flat_and_counted(parser, trees):
    assert parser.parse_tagged(tagged("./. The/DT")) == Tree.fromstring("(FLAT (. .) (DT The))")
    assert parser.parse_tagged([]) == Tree("FLAT", [])
    short = parser.with_settings(max_length=3)
    parses = [short.parse_tagged(tree.pos()) for tree in trees[:3]]
    assert [tree.label() for tree in parses] == ["ROOT", "FLAT", "FLAT"]
    assert score_trees(trees[:3], parses).flat == 2
    assert len(parser.parse_tagged([("otters", "NNS")] * 20_000)) == 20_000


def test_parser_is_immutable_picklable_and_shared_by_threads(parser, trees):
    with pytest.raises(dataclasses.FrozenInstanceError):
        parser.theta = 0.5
    assert parser.with_settings(theta=0.5).theta == 0.5 != parser.theta
    sentences = [tree.pos() for tree in trees] * 3
    with ThreadPoolExecutor(3) as pool:
        parses = list(pool.map(pickle.loads(pickle.dumps(parser)).parse_tagged, sentences))
    assert parses == [parser.parse_tagged(sentence) for sentence in sentences]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"mode": "best"}, "one of 'single'"),
        ({"mode": "prob", "tagger": nltk.DefaultTagger("NN")}, "DefaultTagger lacks"),
        ({"tagger": "model.dms"}, "tag method"),
        ({"tagger": nltk.DefaultTagger}, "an instance"),
        ({"theta": float("nan")}, "theta is nan"),
        ({"beam": 10}, "from 0 to 1"),
        ({"max_length": 5000}, "from 1 to 200"),
    ],
)
def test_bad_settings_are_explained(parser, settings, message):
    with pytest.raises((TypeError, ValueError), match=message):
        parser.with_settings(**settings)


@pytest.mark.parametrize(
    ("trees", "message"),
    [
        ([], "at least one tree"),
        ("corpus/train", "open_corpus"),
        (Tree.fromstring("(NP (NN kelp))"), "a list of nltk.Tree"),
        (["(NP (NN kelp))"], "tree 0 is str"),
        ([Tree.fromstring("(NP wet kelp)")], "tree 0 has a word without a tag"),
    ],
)
def test_bad_trees_are_explained(trees, message):
    with pytest.raises((TypeError, ValueError), match=message):
        PCFGParser.train(trees)


@pytest.mark.parametrize(
    "token",
    ["secret", ("secret",), (3, "CD"), ("secret", 3), ("secret", {}), ("secret", {"NN": -1})],
)
def test_bad_tokens_are_placed_but_not_quoted(parser, token):
    with pytest.raises((TypeError, ValueError), match="token 1") as error:
        parser.parse_tagged([("Otters", "NNS"), token])
    assert "secret" not in str(error.value)


def test_common_slips_show_the_right_call(parser, trees):
    with pytest.raises(TypeError, match="split it first"):
        parser.parse("Otters swim.")
    with pytest.raises(TypeError, match="parse_tagged"):
        parser.parse([("Otters", "NNS")])
    with pytest.raises(TypeError, match=r"PCFGParser\.train"):
        PCFGParser(trees)


def test_learns_a_real_treebank(corpora):
    trees = list(open_corpus(corpora / "gum-trees" / "dev").parsed_sents())
    parser = PCFGParser.train(tree for i, tree in enumerate(trees) if i % 10)
    gold = trees[::10]
    score = score_trees(gold, [parser.parse_tagged(tree.pos()) for tree in gold])
    assert score.f > 0.72
    assert score.flat <= 3

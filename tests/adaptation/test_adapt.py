import re
from dataclasses import replace
from pathlib import Path

import pytest

from corpora_readers import open_corpus
from nltk_dms import DMSTagger, pos_tag
from tests import invented
from tests.adaptation.conftest import labelled, tag_of
from tests.cli.conftest import run, write

# Tags that no tagger would guess, so that only a label can explain them.
FULL = [labelled("the/DT zorbex/MD sees/VBZ a/DT quillon/IN ./.")]
PARTIAL = [labelled("the zorbex/MD sees a quillon/IN .")]
OTHER = "every zorbex likes a quillon !"


def contents(tagger):
    tagger.save("contents.dms")
    return Path("contents.dms").read_bytes()


@pytest.mark.parametrize("sentences", [FULL, PARTIAL], ids=["full", "partial"])
def test_a_label_holds_in_another_sentence(base, sentences):
    tags = [tag for _, tag in base.adapt(sentences).tag(OTHER.split())]
    assert (tags[1], tags[4]) == ("MD", "IN")
    assert tag_of(base, "zorbex", OTHER) != "MD" and tag_of(base, "quillon", OTHER) != "IN"


def test_labels_teach_about_words_that_have_none(base):
    drugs = ["dorazol", "minazol", "petrazol", "kelazol", "vunazol", "sobrazol"]
    adapted = base.adapt([labelled(f"the {drug}/NNS can swim .") for drug in drugs])
    sentence = "the wexazol can swim ."
    assert tag_of(base, "wexazol", sentence) != "NNS" == tag_of(adapted, "wexazol", sentence)


def test_a_word_learns_two_tags_by_its_context(base):
    adapted = base.adapt([labelled("the zorb/NN swims ."), labelled("otters can zorb/VB .")])
    assert tag_of(adapted, "zorb", "a zorb sees the river .") == "NN"
    assert tag_of(adapted, "zorb", "herons will zorb .") == "VB"


def test_one_odd_label_does_not_redefine_a_common_word(base):
    adapted = base.adapt([labelled("zorbex the/NN quillon")])
    assert tag_of(adapted, "the", "zorbex the quillon") == "NN"
    assert tag_of(adapted, "the", "otters see the river .") == "DT"


def test_the_old_domain_is_not_forgotten(base):
    adapted, gold = base.adapt(PARTIAL), invented.sentences(200)
    assert adapted.accuracy(gold) >= base.accuracy(gold) - 0.005
    assert adapted.select(OTHER.split()).model == "domain"
    for words in invented.untagged(gold[:20]):
        assert adapted.general.tag_probs(words) == base.general.tag_probs(words)


def test_adapting_twice_keeps_the_first_labels(base):
    twice = base.adapt([labelled("the zorbex/MD swims .")]).adapt([labelled("a quillon/IN !")])
    assert tag_of(twice, "zorbex", "the zorbex swims near a stone .") == "MD"
    assert tag_of(twice, "quillon", "the heron likes a quillon !") == "IN"


def test_a_later_label_corrects_an_earlier_one(base):
    twice = base.adapt([labelled("the zorbex/MD swims .")]).adapt(
        [labelled("the zorbex/JJ swims .")]
    )
    assert tag_of(twice, "zorbex", "the zorbex swims .") == "JJ"


def test_the_original_is_unchanged_and_the_result_reproducible(base):
    before, adapted = contents(base), contents(base.adapt(PARTIAL))
    assert before == contents(base) != adapted == contents(base.adapt(iter(PARTIAL)))


def test_a_saved_model_tags_alike_and_adapts_further(base):
    adapted = base.adapt(PARTIAL)
    adapted.save("a.dms")
    loaded, more = DMSTagger.load("a.dms"), [labelled("a wug/CD swims")]
    assert loaded.tag_probs(OTHER.split()) == adapted.tag_probs(OTHER.split())
    assert contents(loaded.adapt(more)) == contents(adapted.adapt(more))


def test_the_model_file_spells_out_no_word_of_the_labels(base):
    data = contents(base.adapt(PARTIAL))
    assert b"zorbex" not in data and b"quillon" not in data and b'"MD"' in data


def test_the_papers_preset_adapts():
    paper = DMSTagger.train(invented.documents(), "paper", progress=False)
    assert tag_of(paper.adapt(PARTIAL), "zorbex", "the zorbex sees every duck .") == "MD"


@pytest.mark.parametrize("tagset, tag", [(None, "RB"), ("ontonotes", "AFX"), ("universal", "ADV")])
def test_the_shipped_model_adapts_in_each_tagset(tagset, tag):
    shipped, order, plain = DMSTagger(tagset), "Start the zorbex now .", "She reads a book ."
    DMSTagger(tagset).adapt([labelled(f"Give the zorbex/{tag} today .")]).save("a.dms")
    adapted = DMSTagger.load("a.dms")
    assert adapted.tags == shipped.tags
    assert tag_of(adapted, "zorbex", order) == tag != tag_of(shipped, "zorbex", order)
    assert (
        adapted.tag(plain.split()) == shipped.tag(plain.split()) == pos_tag(plain.split(), tagset)
    )


def test_a_lexicon_still_holds_and_a_label_against_it_is_reported(base):
    with pytest.warns(UserWarning, match="sentence 0, token 1: the tagger's lexicon"):
        adapted = base.with_lexicon({"zorbex": "JJ"}).adapt(PARTIAL)
    assert (tag_of(adapted, "zorbex", OTHER), tag_of(adapted, "quillon", OTHER)) == ("JJ", "IN")


def test_the_command_saves_what_the_library_would(base, base_path):
    write("labels.tsv", "".join(f"{word}\t{tag or '_'}\n" for word, tag in PARTIAL[0]))
    run("train", "labels.tsv", "--adapt", "-m", base_path, "-o", "a.dms")
    assert Path("a.dms").read_bytes() == contents(base.adapt(PARTIAL))


@pytest.mark.parametrize(
    "sentences, message",
    [
        ([[], labelled("the secret/NOUN")], "sentence 1, token 1: the label is outside"),
        ([FULL, [labelled("secret/NOUN")]], "document 1, sentence 0, token 0: the label is"),
        ([labelled("the secret")], "no tagged token"),
        ([], "is empty"),
    ],
)
def test_bad_labels_are_refused_by_place_without_the_text(base, sentences, message):
    with pytest.raises(ValueError, match=message) as error:
        base.adapt(sentences)
    assert "secret" not in str(error.value)


def test_a_label_of_the_extended_tags_names_their_tagset():
    with pytest.raises(ValueError, match="HYPH belongs to the tagset 'ontonotes'"):
        DMSTagger().adapt([labelled("x -/HYPH ray")])


def test_a_repeat_may_label_other_tokens(base):
    adapted = base.adapt([labelled("the zorbex/MD quillon"), labelled("the zorbex quillon/IN")])
    assert adapted.tag(["the", "zorbex", "quillon"])[1:] == [("zorbex", "MD"), ("quillon", "IN")]


@pytest.mark.parametrize("stop", ["!/.", "!"], ids=["full", "partial"])
def test_a_sentence_that_recurs_with_other_labels_teaches_both_and_warns(base, stop):
    repeats = [labelled(f"secret/MD {stop}"), labelled("a/DT"), labelled(f"secret/IN {stop}")]
    with pytest.warns(UserWarning, match="sentence 0, token 0 and sentence 2, token 0") as caught:
        adapted = base.adapt(repeats)
    assert "secret" not in str(caught[0].message) and caught[0].filename == __file__
    (_, tags), _ = adapted.tag_probs(["secret", "!"])
    assert tags["MD"] > 0.25 and tags["IN"] > 0.25


def test_many_such_repeats_give_one_short_warning(base):
    repeats = [labelled(f"zorb{i}/{tag}") for i in range(40) for tag in ("MD", "IN")]
    with pytest.warns(UserWarning, match="and 35 more") as caught:
        base.adapt(repeats)
    assert len(caught) == 1


def test_a_label_overrules_the_first_stage(base):
    model = base.engine.model
    hasty = replace(model, domain=replace(model.domain, early_margin=0.1))
    adapted = base.from_engine(replace(base.engine, model=hasty)).adapt(
        [labelled("zorbex the/NN quillon"), labelled("otters see the/DT river .")]
    )
    assert adapted.engine.model.domain.early_margin is not None
    assert tag_of(adapted, "the", "zorbex the quillon") == "NN"
    assert tag_of(adapted, "the", "otters see the river .") == "DT"


def test_a_passage_is_learned_as_the_sentences_in_which_it_will_be_tagged(base):
    model = replace(base.engine.model, cuts_passages=True)
    cutting = base.from_engine(replace(base.engine, model=model))
    first, second = labelled("otters see the river ."), labelled("zorbex/MD sees a duck .")
    assert contents(cutting.adapt([first + second])) == contents(cutting.adapt([first, second]))


def test_a_label_holds_however_the_word_is_typeset(base):
    adapted = base.adapt([labelled("the ﬁzzex/MD sees a duck .")])
    assert tag_of(adapted, "fizzex", "every fizzex likes a stone !") == "MD"


GOOD = "the\t_\notter\tNN\nswims\tVBZ\n\n"


@pytest.mark.parametrize(
    "second, message",
    [
        (GOOD + "a\tDT\nsecret\tNOUN\n", r"b\.tsv:6: .*tag"),
        (GOOD + "a\tDT\nsecret\tNN\tNN\n", r"b\.tsv:6: expected 2 columns"),
    ],
    ids=["unknown tag", "malformed"],
)
def test_a_bad_file_is_refused_by_file_and_line(base, base_path, second, message):
    write("labels/a.tsv", GOOD)
    write("labels/b.tsv", second)
    with pytest.raises(ValueError, match=message):
        base.adapt(open_corpus("labels"))
    result = run("train", "labels", "--adapt", "-m", base_path, "-o", "a.dms", status=1)
    assert re.search(message, result.stderr) and "secret" not in result.stderr
    assert not Path("a.dms").exists()


@pytest.mark.parametrize(
    "second, places",
    [
        ("a\tDT\n\n" + GOOD.replace("NN", "JJ"), r"a\.tsv:2 and .*b\.tsv:4"),
        ("a\tDT\n\na\tJJ\n", r"b\.tsv:1 and .*b\.tsv:3"),
    ],
    ids=["across files", "in one file"],
)
def test_repeats_in_files_are_named_by_file_and_line(base, second, places):
    write("labels/a.tsv", GOOD)
    write("labels/b.tsv", second)
    with pytest.warns(UserWarning, match=places):
        base.adapt(open_corpus("labels"))

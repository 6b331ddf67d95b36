"""How training prepares the first stage, and chooses its margin."""

import numpy as np
import pytest

from nltk_dms import BidirectionalTagger, DMSTagger
from nltk_dms.features.templates import Template
from nltk_dms.training.calibration import Disagreements, smallest_margin
from nltk_dms.training.examples import NO_FEATURE, Examples, with_single_word_copies
from tests import invented


def trained(**settings):
    return DMSTagger.train(invented.documents(), progress=False, **settings)


def margins(tagger):
    model = tagger.engine.model
    return [model.domain.early_margin, model.general.early_margin]


def test_copies_keep_only_the_single_word_features():
    templates = [Template.parse(text) for text in ("bias", "lower[1]", "tag[-1]", "style")]
    features = np.array([[1, 2, 3, 4], [1, 5, 6, 7]], np.int32)
    examples = Examples(np.arange(8, dtype=np.uint64), features, np.array([0, 1], np.int32), 2)
    more = with_single_word_copies(examples, templates, share=1.0, seed=0)
    assert more.features[:2].tolist() == [[1, 2, 3, 4], [1, 5, 6, 7]]
    assert more.features[2:, :2].tolist() == [[1, 2], [1, 5]]
    assert np.all(more.features[2:, 2:] == NO_FEATURE)
    assert more.gold.tolist() == [0, 1, 0, 1]


def test_the_margin_stops_just_above_the_leads_that_do_harm():
    harmful = Disagreements(np.full(100, 3.05), np.zeros(0), token_count=100_000)
    assert smallest_margin(harmful, most_loss=0.05) == 3.1
    assert smallest_margin(harmful, most_loss=1.0) == 1.0


def test_luck_at_small_leads_does_not_excuse_harm_at_large_ones():
    lucky = Disagreements(np.full(100, 3.05), np.full(500, 2.0), token_count=100_000)
    assert smallest_margin(lucky, most_loss=0.05) == 3.1


def test_a_corpus_too_small_to_show_the_loss_gets_no_first_stage(tagger):
    assert margins(tagger) == [None, None]


def test_a_first_stage_is_saved_and_keeps_to_its_loss(tmp_path):
    early = trained(first_stage_loss=2.0)
    assert None not in margins(early)
    early.save(tmp_path / "early.dms")
    assert margins(DMSTagger.load(tmp_path / "early.dms")) == margins(early)
    gold = invented.sentences(200)
    assert early.accuracy(gold) >= trained(first_stage_loss=0).accuracy(gold) - 0.02


@pytest.mark.parametrize("settings", [{"first_stage": False}, {"preset": "paper"}])
def test_the_first_stage_can_be_off(settings):
    assert margins(trained(first_stage_loss=2.0, **settings)) == [None, None]


def test_a_bidirectional_model_refuses_a_first_stage():
    with pytest.raises(ValueError, match="no first stage"):
        BidirectionalTagger.train(invented.documents(), first_stage=True, progress=False)


def test_default_models_read_wide_letters_and_ligatures_as_plain_ones(tagger):
    plain = tagger.tag_probs(["otters", "fish", "ducks", "."])
    typeset = tagger.tag_probs(["ｏｔｔｅｒｓ", "ﬁsh", "ducks", "."])
    assert [found for _, found in typeset] == [found for _, found in plain]

import pytest

from nltk_dms import DMSTagger
from tests.evaluation.invented import documents, sentences

GRID = {"C": [1e-6, 0.3], "intercept_scaling": [0.4, 0.9]}


@pytest.fixture(scope="module")
def train():
    return documents(16, seed=1)


def about(corpus, **options):
    return DMSTagger.train(corpus, **{"progress": False} | options).engine.model.about


def test_the_best_point_is_chosen_used_and_saved(train, tmp_path):
    DMSTagger.train(train, "paper", tune=GRID, folds=2, progress=False).save(tmp_path / "m.dms")
    saved = DMSTagger.load(tmp_path / "m.dms").engine.model.about
    for role, search in saved["tuning"].items():
        best = max(score["accuracy"] for score in search["scores"])
        assert len(search["scores"]) == 4
        assert search["chosen"]["C"] == 0.3
        assert search["chosen"] | {"accuracy": best} in search["scores"]
        assert search["chosen"].items() <= saved["settings"][role].items()
        assert saved["cross_validation"]["accuracy"][role] == best < 1


def test_processes_give_the_same_search(train):
    options = {"preset": "paper", "tune": {"C": [0.01, 0.3]}, "folds": 2}
    assert about(train, n_jobs=2, **options) == about(train, **options)


def test_the_default_grid_surrounds_each_models_settings_and_ties_keep_them(capsys):
    easy = [[[("Pain", "N"), ("eased", "V")]] * 3] * 8
    tuning = about(easy, preset="paper", tune=True, folds=2, progress=True)["tuning"]
    assert {s["C"] for s in tuning["general"]["scores"]} == {0.05, 0.1, 0.2, 0.4, 0.8}
    assert tuning["general"]["chosen"] == {"C": 0.2, "intercept_scaling": 0.4}
    assert tuning["domain"]["chosen"] == {"C": 0.1, "intercept_scaling": 0.9}
    assert "Tuning" in capsys.readouterr().err


def test_the_log_linear_learner_tunes_only_c(train):
    tuning = about(train, learner="loglinear", epochs=1, tune={"C": [1, 2]})["tuning"]
    assert list(tuning["domain"]["chosen"]) == ["C"]
    with pytest.raises(ValueError, match="tune only C"):
        about(train, learner="loglinear", tune=GRID)


def test_each_model_is_judged_on_its_own_kind_of_text(train):
    domain = documents(8, seed=5, sentences=3)
    tuning = about(train, domain=domain, tune={"C": [0.1]})["tuning"]
    assert tuning["domain"]["tokens"] == sum(map(len, sentences(domain)))
    assert tuning["general"]["tokens"] == sum(map(len, sentences(train)))
    assert 0.5 < tuning["domain"]["scores"][0]["accuracy"] <= 1


@pytest.mark.parametrize(
    ("grid", "message"),
    [
        ("yes", "must be True"),
        ({}, "must be True"),
        ({"c": [1]}, "must be True"),
        ({"C": 0.1}, "lists no values"),
        ({"C": [0]}, "C is 0"),
        ({"C": range(1, 2000)}, "over 1,000 points"),
    ],
)
def test_a_bad_grid_is_refused(train, grid, message):
    with pytest.raises(ValueError, match=message):
        about(train, tune=grid)


def test_one_sentence_cannot_be_cross_validated():
    with pytest.raises(ValueError, match="two or more"):
        about([[("Pain", "N"), ("eased", "V")]], tune=True)

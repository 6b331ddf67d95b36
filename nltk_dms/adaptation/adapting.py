"""Adapting a model to a user's labels, without the data that it was trained on."""

from dataclasses import replace

import numpy as np

from nltk_dms.adaptation.fine_tuning import fine_tune
from nltk_dms.adaptation.labels import Evidence, read_labels
from nltk_dms.adaptation.selection import adapt_selector
from nltk_dms.decoding.engine import Engine
from nltk_dms.documents.corpus import Corpus


def check_adaptable(engine: Engine) -> None:
    """Raise `ValueError` if `adapted` cannot serve this engine, whatever the labels."""
    if engine.converts:
        raise ValueError(
            "adapt() learns Penn tags, from which the UPOS tags follow; adapt a tagger with "
            "another tag set, save it, and load it with tagset='upos'"
        )
    if engine.model.domain.bidirectional or engine.model.general.bidirectional:
        raise ValueError("adapt() needs left-to-right models; train without bidirectional=True")


def adapted(engine: Engine, corpus: Corpus) -> Engine:
    """The engine with a domain model that has learned the labels, and gets sentences like these."""
    check_adaptable(engine)
    model = engine.model
    evidence = Evidence.of(engine, read_labels(engine, corpus))

    records = [*model.about.get("adaptations", ()), _record(evidence)]
    corrected_words = sum(record["corrected_words"] for record in records)
    selection = adapt_selector(model, evidence, corrected_words)
    has_domain = bool(model.vocabulary.domain.any())
    new_model = replace(
        model,
        domain=fine_tune(model.domain, evidence, is_shared=has_domain),
        selector=selection.selector,
        vocabulary=selection.vocabulary,
        about={**model.about, "adaptations": records},
    )
    return replace(engine, model=new_model)


def _record(evidence: Evidence) -> dict[str, int]:
    """What the model file says of one adaptation."""
    words = evidence.tokens.form("lower").numbers
    return {
        "sentences": len(evidence.tokens.starts),
        "labels": int(evidence.labelled.sum()),
        "corrected_words": len(np.unique(words[evidence.mistaken])),
    }

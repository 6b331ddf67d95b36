"""From the arguments of a tagger's `train` to a checked task, and a segmenter if one is wanted."""

from collections.abc import Mapping
from typing import Generic, NamedTuple

from nltk_dms.documents.tokens import describe
from nltk_dms.pointwise.model.segmenter import SegmenterModel
from nltk_dms.pointwise.taggers.segmenter import Segmenter
from nltk_dms.pointwise.training.corpus import PartialCorpus, into_words, read_labelled
from nltk_dms.pointwise.training.dictionary import GivenDictionary, read_dictionary, tagged_entries
from nltk_dms.pointwise.training.settings import provenance, resolve
from nltk_dms.pointwise.training.task import TaggerSettings, Task
from nltk_dms.training.checking import checked_seed
from nltk_dms.training.task import tag_list


class Prepared(NamedTuple, Generic[TaggerSettings]):
    """What is left to train, and the segmenter that the tagger will carry."""

    task: Task[TaggerSettings]
    segmenter: SegmenterModel | None


def prepare(
    corpus: PartialCorpus,
    *,
    dictionary: GivenDictionary | None,
    segment: bool | Segmenter,
    presets: Mapping[str, TaggerSettings],
    preset: str,
    overrides: Mapping[str, object],
    seed: int,
) -> Prepared[TaggerSettings]:
    """Check everything, and cut the sentences into words."""
    settings = resolve(presets, preset, overrides)
    seed = checked_seed(seed)
    if not isinstance(segment, bool | Segmenter):
        raise TypeError(f"segment is {describe(segment)}; give True, False or a Segmenter")
    labelled = read_labelled(corpus)
    words = read_dictionary(dictionary)
    if not tag_list([into_words(labelled, segmenter=None)]):
        raise ValueError("corpus has no tagged word; to learn only boundaries, train a Segmenter")

    if segment is True:
        segment = Segmenter.train(labelled, preset, seed, dictionary=words)
    segmenter = segment.model if isinstance(segment, Segmenter) else None
    sentences = into_words(labelled, segmenter)
    task = Task(
        sentences=sentences,
        tags=tuple(tag_list([sentences, [tagged_entries(words)]])),
        dictionary=words,
        settings=settings,
        seed=seed,
        about=provenance(preset, seed, settings),
    )
    return Prepared(task, segmenter)

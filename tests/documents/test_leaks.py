import pytest

from corpora_readers import Document
from nltk_dms.documents.leaks import LeakError, check_unseen
from tests import invented

FIRST, SECOND, THIRD = invented.documents(3)


def test_distinct_documents_pass_until_an_id_is_shared():
    training = [Document(FIRST, "a"), Document(SECOND, "b")]
    check_unseen(training, [Document(THIRD, "c")])
    with pytest.raises(LeakError, match=r"document 1 \(b\) has the id"):
        check_unseen(training, [Document(THIRD, "b")])


def test_a_copy_is_found_under_another_id_however_it_is_cut():
    words = [word.upper() for sentence in SECOND for word, _ in sentence]
    with pytest.raises(LeakError, match=r"document 1 has the text of .*\(copy\)"):
        check_unseen([FIRST, SECOND], [Document([words], "copy")])


def test_short_documents_may_be_alike_by_chance():
    check_unseen([FIRST[:1]], [FIRST[:1]])
    with pytest.raises(LeakError):
        check_unseen([FIRST], [FIRST])

"""Raw English text to sentences and words, with nothing to download.

There is one sentence splitter and two ways to cut words. `word_tokenize` gives NLTK's words.
`scan` gives words as they were written, with their offsets, for `tag_text` and the command.
`reference` specifies all three in Python, and `kernel/tokenize` is its twin in C, file for file.
"""

from nltk_dms.tokenize.checking import check_abbreviations
from nltk_dms.tokenize.drop_in import sent_tokenize, word_tokenize
from nltk_dms.tokenize.norms import one_line
from nltk_dms.tokenize.results import Scan, Token
from nltk_dms.tokenize.scanning import chunks, join_tags, locate, scan, scan_and_tag, scan_lines

__all__ = [
    "Scan",
    "Token",
    "check_abbreviations",
    "chunks",
    "join_tags",
    "locate",
    "one_line",
    "scan",
    "scan_and_tag",
    "scan_lines",
    "sent_tokenize",
    "word_tokenize",
]

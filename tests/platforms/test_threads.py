"""Threads share one tagger. On free-threaded Python, nothing but the kernel keeps them apart."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from nltk_dms import DMSTagger, word_tokenize

THREADS = 8
ROUNDS = 40


def use(tagger, thread):
    """The results of each kind of call, on words that all threads see and on its own."""
    results = []
    for number in range(ROUNDS):
        text = f"The otters{number} didn't see Dr. Heron{thread}x{number}. They saw 3 café signs."
        words = word_tokenize(text)
        results.append(tagger.tag_text(text))
        results.append(tagger.tag(words))
        results.append(tagger.tag_sents([words] * 20))
        results.append(tagger.tag_probs(words))
    return results


def test_threads_get_what_each_would_get_alone():
    tagger = DMSTagger()
    start = Barrier(THREADS)

    def use_with_the_others(thread):
        start.wait()
        return use(tagger, thread)

    # The threads go first, so that they also race to fill the caches.
    with ThreadPoolExecutor(THREADS) as pool:
        together = list(pool.map(use_with_the_others, range(THREADS)))
    assert together == [use(tagger, thread) for thread in range(THREADS)]

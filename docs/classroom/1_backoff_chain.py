# %% [markdown]
# # 1. Replace the backoff chain
#
# Chapter 5 of the NLTK book builds a tagger from three: a bigram tagger asks a unigram tagger when
# it is stuck, and that asks a default tagger. Here you find out where the chain fails, and put a
# trained classifier in its place.

# %%
from collections import Counter

import nltk
from coursework import load, sentences, tagged_words

from nltk_dms import DMSTagger, evaluate

train, test = load()  # Or a corpus of your own: load("my-corpus.conllu").
tag_counts = Counter(tag for _, tag in tagged_words(train))
print(len(train), "training documents; the commonest tags:", tag_counts.most_common(3))

# %% [markdown]
# **Task 1.** Build the chain from `nltk.DefaultTagger`, `nltk.UnigramTagger` and
# `nltk.BigramTagger`. Print the accuracy of each link on `sentences(test)`.

# %% tags=["solution"]
commonest_tag = max(tag_counts, key=tag_counts.get)
default = nltk.DefaultTagger(commonest_tag)
unigram = nltk.UnigramTagger(sentences(train), backoff=default)
chain = nltk.BigramTagger(sentences(train), backoff=unigram)
for link in default, unigram, chain:
    print(f"{type(link).__name__:14} {link.accuracy(sentences(test)):.1%}")

# %% [markdown]
# **Task 2.** Train a tagger with `DMSTagger.train(train)`. Compare it with the chain by
# `evaluate(tagger, test, against={"chain": chain})`, and read `report.total.scores`. On which
# tokens is the gap widest, and why?

# %% tags=["solution"]
tagger = DMSTagger.train(train)
report = evaluate(tagger, test, against={"chain": chain})
print(f"{report.total.unknown_tokens} of {report.total.tokens} test tokens are unknown")
for name in "chain", "selected":
    score = report.total.scores[name]
    print(f"{name:9} all {score.accuracy:.1%}, unknown {score.unknown_accuracy or 0:.1%}")

# %% [markdown] tags=["solution"]
# On unknown words. The chain looks a word up whole, so every new word gets the default tag. The
# classifier also sees the word's ending, its capitals and its neighbours on both sides.

# %% [markdown]
# **Task 3.** A `DMSTagger` is an NLTK tagger, so it can be a `backoff=` too. Put it behind a
# unigram tagger, in the default tagger's place. Is that better than the classifier alone? Could
# the difference be chance? See `report.total.comparisons`.

# %% tags=["solution"]
vocabulary = [word for word, _ in tagged_words(train)]
usual_tags = dict(unigram.tag(vocabulary))
hybrid = nltk.UnigramTagger(model=usual_tags, backoff=tagger)

for comparison in evaluate(tagger, test, against={"hybrid": hybrid}).total.comparisons:
    if comparison.other == "hybrid" and comparison.on == "all":
        print(f"Only the classifier right: {comparison.wins}; only the hybrid: {comparison.losses}")
        print(f"p = {comparison.p:.2g}")

# %% [markdown] tags=["solution"]
# On the treebank sample the hybrid is worse. The unigram tagger answers for every word it has seen,
# and always with the same tag, so the classifier never gets to use the context of an ambiguous
# word. McNemar's test looks only at the tokens on which the two differ: if they were equally good,
# wins and losses would fall like tosses of a coin, and p is the chance of a split so uneven.

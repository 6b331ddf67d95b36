# %% [markdown]
# # 2. Document frequency
#
# A word's document frequency is the number of documents that it occurs in. Choi and Palmer (2012)
# hide from their tagger the words of low document frequency, however often they occur. Why would
# knowing less help?

# %%
from collections import Counter

from coursework import load, sentences

from nltk_dms import DMSTagger, evaluate

train, test = load()  # Or a corpus of your own: load("my-corpus.conllu").


def words(documents):
    return [word.lower() for sentence in sentences(documents) for word, _ in sentence]


# %% [markdown]
# **Task 1.** Count each training word's occurrences and its documents. Which are the ten commonest
# words that occur in one document only?

# %% tags=["solution"]
occurrences = Counter(words(train))
frequency = Counter(word for document in train for word in set(words([document])))
print([(word, n) for word, n in occurrences.most_common() if frequency[word] == 1][:10])

# %% [markdown]
# **Task 2.** Take the words that occur 3 to 6 times in training. What share of them turn up in the
# test documents, among those from one document, and among those from three or more?

# %% tags=["solution"]
in_test = set(words(test))
for name, fewest, most in ("one document", 1, 1), ("three or more", 3, 6):
    group = [w for w, n in occurrences.items() if 3 <= n <= 6 and fewest <= frequency[w] <= most]
    print(f"{name}: {len(in_test.intersection(group))} of {len(group)}")

# %% [markdown] tags=["solution"]
# A word that is bunched in one document is mostly a name or that document's topic, and seldom comes
# back. A word that is spread out belongs to the language. The count of occurrences cannot tell
# them apart.

# %% [markdown]
# **Task 3.** A tagger holds two models, `tagger.domain` and `tagger.general`. Train one in which
# the first hides nothing, and the second hides each word that is in two documents or fewer:
# `document_frequency={"domain": 0, "general": 2}`. Also pass `hiding=0` and `leave_out=False`, to
# turn off two other devices with the same purpose. Compare the models on unknown tokens.

# %% tags=["solution"]
filters = {"domain": 0, "general": 2}
tagger = DMSTagger.train(train, document_frequency=filters, hiding=0, leave_out=False)
scores = evaluate(tagger, test).total.scores
for name in filters:
    score = scores[name]
    print(f"{name:8} all {score.accuracy:.1%}, unknown {score.unknown_accuracy or 0:.1%}")

# %% [markdown] tags=["solution"]
# A model that sees every training word never meets an unknown one, so it has no reason to learn
# what endings and neighbours say. For the other, each hidden word is a rehearsal. The price is that
# it cannot recall those words when they do come back.

# %% [markdown]
# **Task 4.** See the filter at work. `tagger.with_selector(lambda tokens: "general")` always uses
# the general model. Ask it to `explain` a training sentence, and print the `.hidden` words.

# %% tags=["solution"]
tokens = [word for word, _ in max(sentences(train)[:20], key=len)]
explanation = tagger.with_selector(lambda tokens: "general").explain(tokens)
print("Hidden:", explanation.hidden)

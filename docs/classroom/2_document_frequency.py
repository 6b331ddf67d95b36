# %% [markdown]
# # 2. Document frequency
#
# A word's document frequency is the number of documents that it occurs in. Choi and Palmer (2012)
# hide from their tagger the words of low document frequency, however often they occur. Why would
# knowing less help?

# %%
from collections import Counter

from coursework import load, sentences, tagged_words

from nltk_dms import DMSTagger, evaluate

train, test = load()  # Or a corpus of your own: load("my-corpus.conllu").


def words(documents):
    """The documents' words, in lower case."""
    return [word.lower() for word, _ in tagged_words(documents)]


# %% [markdown]
# **Task 1.** Count each training word's occurrences and its documents. Which are the ten commonest
# words that occur in one document only?

# %% tags=["solution"]
occurrences = Counter(words(train))
document_frequency = Counter()
for document in train:
    document_frequency.update(set(words([document])))

bunched = Counter({word: n for word, n in occurrences.items() if document_frequency[word] == 1})
print(bunched.most_common(10))

# %% [markdown]
# **Task 2.** Take the words that occur 3 to 6 times in training. What share of them turn up in the
# test documents, among those from one document, and among those from three or more?

# %% tags=["solution"]
rare = {word for word, count in occurrences.items() if 3 <= count <= 6}
groups = {
    "one document": {word for word in rare if document_frequency[word] == 1},
    "three or more": {word for word in rare if document_frequency[word] >= 3},
}
test_words = set(words(test))
for name, group in groups.items():
    print(f"{name}: {len(group & test_words)} of {len(group)}")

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
long_sentence = max(sentences(train)[:20], key=len)
tokens = [word for word, _ in long_sentence]
explanation = tagger.with_selector(lambda tokens: "general").explain(tokens)
print("Hidden:", explanation.hidden)

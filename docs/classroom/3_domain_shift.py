# %% [markdown]
# # 3. Domain shift
#
# A tagger does best on text like its training text. We need no second corpus to see this: people
# who chat or dictate leave out capitals and punctuation, so we make such text from our own.

# %%
from coursework import load, rewritten

from nltk_dms import DMSTagger, evaluate

train, test = load()  # Or a corpus of your own: load("my-corpus.conllu").


def chatted(sentence):
    """The same words and tags, in lower case and without punctuation."""
    return [(word.lower(), tag) for word, tag in sentence if any(map(str.isalnum, word))]


# By default, training repeats some sentences in another case. That would spoil the experiment.
tagger = DMSTagger.train(train, recase=0)
gold = {"edited": test, "chat": rewritten(test, chatted)}

# %% [markdown]
# **Task 1.** Run `evaluate(tagger, gold)`. Compare the two `report.genres` by word accuracy. Why
# would plain accuracy be unfair here?

# %% tags=["solution"]
report = evaluate(tagger, gold)
for genre, part in report.genres.items():
    print(f"{genre:7} {part.scores['selected'].word_accuracy:.1%}")

# %% [markdown] tags=["solution"]
# Punctuation is nearly always tagged right, and only the edited text has any. Word accuracy leaves
# it out, so both figures are about the same tokens.

# %% [markdown]
# **Task 2.** Which confusions does the shift cause? Use `genres="chat"` and `report.confusions`.

# %% tags=["solution"]
for genre in gold:
    for confusion in evaluate(tagger, gold, genres=genre).confusions[:3]:
        print(f"{genre:7} {confusion.gold} tagged as {confusion.found}: {confusion.count} times")

# %% [markdown] tags=["solution"]
# On the treebank sample, proper nouns become common nouns. The capital was so good a clue that the
# model learned few others.

# %% [markdown]
# **Task 3.** Suppose that you can have a quarter of the training documents as tagged chat. Give
# them to the domain model only, with `DMSTagger.train(rest, domain=chat, recase=0)`. Print both
# models' accuracy in both genres, and how often the general model is chosen (`general_share`).
# How much of the loss comes back? Does edited text suffer?

# %% tags=["solution"]
quarter = len(train) // 4
chat = rewritten(train[:quarter], chatted)
rest = train[quarter:]
adapted = DMSTagger.train(rest, domain=chat, recase=0)

for genre, part in evaluate(adapted, gold).genres.items():
    print(f"{genre}: general chosen for {part.general_share:.0%}")
    for name, score in part.scores.items():
        print(f"    {name:9} {score.word_accuracy:.1%}")

# %% [markdown] tags=["solution"]
# A little text of the right kind wins back much of the loss, and edited text is tagged about as
# well as before. Not all of it comes back: without capitals, some sentences really are ambiguous.

# %% [markdown]
# **Further.** With a second corpus in the same tag set, repeat the tasks on a real shift:
# `other_train, other_test = load("other-corpus")`.

# %% [markdown]
# # 5. Write your own feature
#
# A model sees only what its templates ask about. `lower[0]` is the word in lower case, `lower[-1]`
# the word before it, and `tag[-1]` that word's tag. We start from a model that sees little else.

# %%
from coursework import load, sentences

from nltk_dms import DMSTagger, evaluate

train, test = load()  # Or a corpus of your own: load("my-corpus.conllu").
TEMPLATES = ["lower[-1]", "lower[0]", "lower[1]", "tag[-1]"]
plain = DMSTagger.train(train, templates=TEMPLATES)


def compare(tagger, other):
    """Print how a tagger fares against another."""
    for comparison in evaluate(tagger, test, against={"other": other}).total.comparisons:
        if comparison.other == "other" and comparison.on != "words":
            points = 100 * comparison.difference
            print(f"{comparison.on:7} {points:+.1f} points, p = {comparison.p:.2g}")


for confusion in evaluate(plain, test).confusions[:5]:
    print(f"{confusion.gold} tagged as {confusion.found}, as in {confusion.words}")

# %% [markdown]
# **Task 1.** Look at those confusions. What could a reader tell from the spelling alone? Write a
# function from a word to a short description of it, train with
# `features={"spelling": your_function}`, and `compare` the result with `plain`.


# %% tags=["solution"]
def spelling(word):
    if any(map(str.isdigit, word)):
        return "number"
    if "-" in word[1:]:
        return "hyphenated"
    if word[:1].isupper():
        return "capital"
    for ending in "ing", "ed", "ly", "ss", "s", "ion", "al", "ive", "ble", "est":
        if word.endswith(ending):
            return f"-{ending}"
    return "other"


better = DMSTagger.train(train, templates=TEMPLATES, features={"spelling": spelling})
compare(better, plain)

# %% [markdown] tags=["solution"]
# The gain is largest on unknown words, for which the plain model had only the neighbours. A good
# feature has few values, each shared by many words, so that what is learned carries over.

# %% [markdown]
# **Task 2.** Check that the model uses it. Find an unknown test word (its explanation has
# `.vocabulary == "new"`) and print its explanation.

# %% tags=["solution"]
for sentence in sentences(test):
    explanation = better.explain([word for word, _ in sentence])
    unknown = [token for token in explanation if token.vocabulary == "new"]
    if unknown:
        print(unknown[0])
        break

# %% [markdown]
# **Task 3.** Your feature's name works in templates too. Add `"spelling[0]"`, the neighbours'
# `"spelling[-1]"` and `"spelling[1]"`, and the pair `"tag[-1] spelling[0]"`. What can the pair
# express that its two parts cannot? Is the gain more than chance?

# %% tags=["solution"]
more = [*TEMPLATES, "spelling[-1]", "spelling[0]", "spelling[1]", "tag[-1] spelling[0]"]
best = DMSTagger.train(train, templates=more, features={"spelling": spelling})
compare(best, better)

# %% [markdown] tags=["solution"]
# A linear model adds its features' weights, so a capital counts for the same wherever it stands.
# With the pair, a capital at the start of a sentence can count for less than one after a verb.
# Remember that each try on `test` fits your features to it a little: before you report a figure,
# measure it on documents that you have never looked at.

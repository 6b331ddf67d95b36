# %% [markdown]
# # 6. Write your own selector
#
# A `DMSTagger` holds two models, and a selector picks one for each sentence. That pays only if the
# models know different things and the selector can tell which is needed. Here the general model
# learns from ordinary text. The domain model also learns from text in capitals, as in old
# telegrams and some hospital records.

# %%
import random

from coursework import load, rewritten

from nltk_dms import DMSTagger, evaluate

train, test = load()  # Or a corpus of your own: load("my-corpus.conllu").


def shouted(sentence):
    """The same words and tags, in capitals."""
    return [(word.upper(), tag) for word, tag in sentence]


half = len(train) // 2
tagger = DMSTagger.train(train[:half], domain=rewritten(train[half:], shouted), recase=0)
gold = {"ordinary": test, "capitals": rewritten(test, shouted)}

# %% [markdown]
# **Task 1.** Evaluate the tagger on `gold`. For each of `report.genres`, print the `scores` of both
# models and of the selection, the `general_share` and the `ceiling`: what a selector would score
# if it always picked the better model.


# %% tags=["solution"]
def show(tagger):
    for genre, part in evaluate(tagger, gold).genres.items():
        print(f"{genre}: general chosen for {part.general_share:.0%}")
        for name, score in part.scores.items():
            print(f"    {name:9} {score.accuracy:.1%}")
        print(f"    ceiling   {part.ceiling:.1%}")


show(tagger)

# %% [markdown] tags=["solution"]
# The built-in selector compares a sentence's words with each model's vocabulary, in lower case. It
# is blind to the one thing that sets these two domains apart.

# %% [markdown]
# **Task 2.** Write a function from a list of tokens to `"domain"` or `"general"`, and try it with
# `tagger.with_selector(your_function)`. No training is needed.


# %% tags=["solution"]
def by_capitals(tokens):
    text = "".join(tokens)
    capitals = sum(letter.isupper() for letter in text)
    small_letters = sum(letter.islower() for letter in text)
    return "domain" if capitals > small_letters else "general"


show(tagger.with_selector(by_capitals))

# %% [markdown]
# **Task 3.** Compare yours with two selectors that know nothing: a coin, and one that always says
# `"domain"`. Does selection earn its keep? Why can no real selector reach the ceiling?


# %% tags=["solution"]
def coin(tokens):
    # Seeded by the sentence, so that the same sentence always gets the same model.
    return random.Random(" ".join(tokens)).choice(["domain", "general"])


selectors = {"coin": coin, "domain": lambda tokens: "domain", "mine": by_capitals}
for name, selector in selectors.items():
    report = evaluate(tagger.with_selector(selector), gold)
    print(f"{name:7} {report.accuracy:.1%}")

# %% [markdown] tags=["solution"]
# Yours beats the coin by far, but on the treebank sample the domain model alone is better still: it
# has seen both kinds of text, and twice as much. What selection gives is a guarantee: ordinary text
# is tagged just as it was before the domain's text was added. The ceiling is out of reach because
# it looks at the gold tags. Two equally good models err on different sentences by luck, and the
# ceiling collects all that luck.

# %% [markdown]
# # 4. Error analysis
#
# An accuracy says how often a tagger is wrong. To improve it, you need to know where and why.

# %%
import nltk
from coursework import load, sentences

from nltk_dms import DMSTagger, evaluate

train, test = load()  # Or a corpus of your own: load("my-corpus.conllu").
tagger = DMSTagger.train(train)
report = evaluate(tagger, test)
print(f"Accuracy: {report.accuracy:.1%}")

# %% [markdown]
# **Task 1.** Print the five commonest of `report.confusions`. Among the tags that occur ten times
# or more, which three have the lowest recall in `report.tags`? With matplotlib installed,
# `nltk_dms.evaluation.plots.confusions(report)` draws a heat map.

# %% tags=["solution"]
for c in report.confusions[:5]:
    print(f"{c.gold} tagged as {c.found}: {c.count} times, as in {c.words}")
recalls = sorted((score.recall, tag) for tag, score in report.tags.items() if score.count >= 10)
print([f"{tag} {recall:.0%}" for recall, tag in recalls[:3]])

# %% [markdown]
# **Task 2.** `tagger.explain(tokens)[i]` tells why word `i` got its tag. Explain every token of the
# first 100 test sentences. Find the error with the largest `.margin`, and print it with its
# sentence. Which features misled the tagger? Or is it the gold tag that is wrong?

# %% tags=["solution"]
cases = [
    (token, gold, sentence)
    for sentence in sentences(test)[:100]
    for token, (_, gold) in zip(tagger.explain(nltk.tag.untag(sentence)), sentence, strict=True)
]
cases.sort(key=lambda case: case[0].margin)
errors = [(token, gold, sentence) for token, gold, sentence in cases if token.tag != gold]
for token, gold, sentence in errors[-1:]:
    print(" ".join(nltk.tag.untag(sentence)), f"Gold: {gold}", token, sep="\n")

# %% [markdown] tags=["solution"]
# Each row is a feature, with its weight for the chosen tag and for the runner-up. A score is only
# the sum of its column, so the top rows are the cause. A confident error tends to be a word used in
# a way that training never showed, or else a slip in the corpus.

# %% [markdown]
# **Task 3.** You have time to check a tenth of the tokens by hand. How many of the errors do you
# find if you take those with the smallest margins? How often is the `.runner_up` the right tag?

# %% tags=["solution"]
doubtful = cases[: len(cases) // 10]
found = sum(token.tag != gold for token, gold, _ in doubtful)
second = sum(token.runner_up == gold for token, gold, _ in errors)
print(f"Of {len(errors)} errors, {found} are in that tenth; the runner-up is right for {second}")

# %% [markdown] tags=["solution"]
# A random tenth would hold a tenth of the errors. The doubtful tenth holds most of them: the tagger
# largely knows when it does not know. Active learning rests on this.

# %% [markdown]
# # 4. Error analysis
#
# An accuracy says how often a tagger is wrong. To improve it, you need to know where and why.

# %%
from collections import namedtuple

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
for confusion in report.confusions[:5]:
    print(f"{confusion.gold} tagged as {confusion.found}: {confusion.count} times")
    print("    as in", confusion.words)

recalls = {tag: score.recall for tag, score in report.tags.items() if score.count >= 10}
for tag in sorted(recalls, key=recalls.get)[:3]:
    print(f"{tag}: recall {recalls[tag]:.0%}")

# %% [markdown]
# **Task 2.** `tagger.explain(tokens)[i]` tells why word `i` got its tag. Explain every token of the
# first 100 test sentences. Find the error with the largest `.margin`, and print it with its
# sentence. Which features misled the tagger? Or is it the gold tag that is wrong?

# %% tags=["solution"]
Case = namedtuple("Case", ["explanation", "gold_tag", "tokens"])

cases = []
for sentence in sentences(test)[:100]:
    tokens = nltk.tag.untag(sentence)
    for explanation, (_, gold_tag) in zip(tagger.explain(tokens), sentence, strict=True):
        cases.append(Case(explanation, gold_tag, tokens))
cases.sort(key=lambda case: case.explanation.margin)

errors = [case for case in cases if case.explanation.tag != case.gold_tag]
if errors:
    most_confident = errors[-1]
    print(" ".join(most_confident.tokens))
    print("Gold:", most_confident.gold_tag)
    print(most_confident.explanation)

# %% [markdown] tags=["solution"]
# Each row is a feature, with its weight for the chosen tag and for the runner-up. A score is only
# the sum of its column, so the top rows are the cause. A confident error tends to be a word used in
# a way that training never showed, or else a slip in the corpus.

# %% [markdown]
# **Task 3.** You have time to check a tenth of the tokens by hand. How many of the errors do you
# find if you take those with the smallest margins? How often is the `.runner_up` the right tag?

# %% tags=["solution"]
doubtful = cases[: len(cases) // 10]
found = sum(case.explanation.tag != case.gold_tag for case in doubtful)
near_misses = sum(case.explanation.runner_up == case.gold_tag for case in errors)
print(f"Of {len(errors)} errors, {found} are in that tenth")
print(f"In {near_misses} of the {len(errors)}, the runner-up is right")

# %% [markdown] tags=["solution"]
# A random tenth would hold a tenth of the errors. The doubtful tenth holds most of them: the tagger
# largely knows when it does not know. Active learning rests on this.

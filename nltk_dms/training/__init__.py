"""From documents to models.

In the order in which training uses them:

- `settings`, `templates`, `checking`: what training can be told, and the presets.
- `task`, `tokens`, `recasing`: the corpus as arrays, and what each model learns from.
- `filtering`, `ambiguity`, `sure_words`: the frequency filter, and what is counted about words.
- `examples`, then `svm` or `loglinear`: features, and the learners that weigh them.
- `linear`, `bidirectional`: one model.
- `held_out`, `calibration`, `first_stage`, `selection`, `tuning`: choices on held-out documents.
- `dynamic`: the two models and their selector, with `parallel` to run the fits.
"""

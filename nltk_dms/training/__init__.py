"""From documents to models.

- `settings`, `checking`: what training can be told, and the presets.
- `tokens`, `word_tables`, `examples`: the corpus as arrays, the frequency filter, and features.
- `linear`, `bidirectional`, `upos`: one model's weights.
- `calibration`, `selection`: what is set on held-out text.
- `task`, `cross_validation`, `models`: the whole job.
"""

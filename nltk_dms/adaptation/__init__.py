"""A model and a few labels to a new model. A *label* is a tag that the user has given a token.

- `adapting`: the whole job, in the order of the rest.
- `labels`: reading and checking the user's labels.
- `evidence`: the labels in the model's own tags, and what they say of each word.
- `teaching`, with `lesson` and `word_tables`: changing the domain model.
- `rerouting`: changing the selector, so that text like the labelled text reaches that model.
"""

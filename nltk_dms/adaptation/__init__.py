"""A model and a few labels to a new model. A *label* is a tag that the user has given a token.

`adapting` is the whole job: it reads the `labels`, changes the domain model in `fine_tuning`, and
changes the selector in `selection`, so that text like the labelled text reaches that model.
"""

"""The former names of `naming`."""

from nltk_dms.decoding.naming import Fixed, Naming, TagNames

Labelling = Naming
Labels = TagNames
__all__ = ["Fixed", "Labelling", "Labels"]

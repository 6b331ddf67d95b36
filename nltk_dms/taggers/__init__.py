"""The taggers, behind NLTK's interface."""

"""How the shipped English model is made: ``python -m nltk_dms.recipe``."""

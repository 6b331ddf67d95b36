"""Scoring taggers against gold tags, and showing the scores."""

"""`nltk-dms annotate`: the terminal's side of `nltk_dms.active_learning`.

`command` has the options and finds the text to ask about. A `session` asks the questions,
with a `screen`, a `keyboard`, and the `meanings` of the tags.
"""

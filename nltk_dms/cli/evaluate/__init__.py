"""`nltk-dms evaluate`.

`command` declares the flags and writes the reports, `options` holds and checks the flags, and
`experiment` opens what they name and hands it to `nltk_dms.evaluation`.
"""

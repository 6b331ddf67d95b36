"""`nltk-dms evaluate`.

`command` declares the flags, `options` holds and checks them, `reading` opens the corpora,
`experiment` hands all of that to `nltk_dms.evaluation`, and `reports` writes the result.
"""

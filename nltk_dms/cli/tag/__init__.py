"""The parts of `nltk-dms tag`.

`inputs` cuts files into chunks, a `job` turns each chunk into one of the `formats`, and `stream`
or `folder` writes the results. Raw text passes through `unwrapping` and `tokenizing` on the way.
Only `tokenizing` imports NLTK.
"""

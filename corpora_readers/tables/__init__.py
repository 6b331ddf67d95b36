"""The one table reader, for corpora in columns, tables of texts and annotation batches.

`header` finds a table's header, and with it the separator. `rows` then splits the rows.
`texts` reads a table with a text in each row; `formats.columns` reads one with a token in each.
"""

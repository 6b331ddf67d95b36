"""The one table reader, for corpora, tables of texts and annotation batches."""

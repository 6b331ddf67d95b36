"""`nltk-dms tag`. None of it imports NLTK, unless the model's class does.

Text passes through these modules, in this order:

- `inputs` opens a file and tells what it holds, and `chunking` reads it in chunks;
- `cutting` makes sentences of words from a chunk;
- `plan` tags them, here or in a `pool` of processes;
- one of the `formats` spells them, and `rows` puts them back among a row's other fields;
- `stream` sends that to a `destination`.

A `folder` of notes is a stream for each note, and `resuming` knows which are done.
"""

"""The `nltk-dms` command: options and printing. The work is done by the other packages.

`main` lists the subcommands, and each has a module or a folder of its name. They share:

- `options`, `settings` and `corpora`, for the options that several of them take;
- `models`, which opens a model file, and `outputs`, which checks where one is to go;
- `terminal`, for messages, and `cluster`, for Dask.
"""

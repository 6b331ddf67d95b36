"""The `nltk-dms` command: options and printing. The work is done by the other packages.

`main` lists the subcommands, and each has a module or a folder of its name. They share `options`
and `corpora`, for the options that several of them take, and `terminal`, for messages.
"""

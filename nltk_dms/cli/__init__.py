"""The `nltk-dms` command. `main` lists the subcommands, and each has a module of its name."""

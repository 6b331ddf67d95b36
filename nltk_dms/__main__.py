"""`python -m nltk_dms` is the `nltk-dms` command."""

from nltk_dms.cli.main import main

if __name__ == "__main__":
    main(prog_name="nltk-dms")

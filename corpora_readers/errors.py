"""What goes wrong in a corpus. Messages give the place and never quote the text."""


class CorpusError(ValueError):
    """Input that cannot be read. The message gives the file, the line and the remedy."""

    @classmethod
    def at(cls, name: str, line: int, problem: object) -> "CorpusError":
        """The error for a problem on one line of a file."""
        return cls(f"{name}:{line}: {problem}")


class CorpusWarning(UserWarning):
    """A notice that files were left out, or that an encoding was assumed."""


class Malformed(ValueError):
    """A problem found by code that does not know the place. Its caller adds file and line."""

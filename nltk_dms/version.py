"""The release's number. It stands apart so that any module can import it without a circle."""

__version__ = "0.2.0"

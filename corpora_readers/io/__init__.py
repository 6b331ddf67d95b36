"""Bytes and files: finding them, decoding them, and replacing them safely."""

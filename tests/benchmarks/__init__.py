"""Measurements beside peers. Run one as ``python -m tests.benchmarks.NAME``."""

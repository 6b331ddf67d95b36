"""The experiments of Mori et al.: python -m tests.benchmarks.pointwise"""

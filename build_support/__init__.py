"""How the kernels are compiled. This runs when the package is built, and is not installed."""

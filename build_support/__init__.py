"""How the kernel is compiled. This runs when the package is built, and is not installed."""

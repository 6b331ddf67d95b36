"""Building, installing and freezing the package, here and for other platforms."""

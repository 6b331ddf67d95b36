"""Input, checked once: tokens to tag, and any kind of corpus as documents."""

"""Training Yoshida et al.'s sixteen classifiers."""

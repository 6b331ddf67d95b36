"""Active learning: choosing the tokens to label, keeping the answers, and learning from them."""

"""Active learning: choosing the tokens to label, keeping the answers, and learning from them.

- `choosing`: which tokens of a text are most worth a label.
- `answers`: the file that keeps every answer.
- `batch`: questions that go out as a table, and come back with labels.
- `project`: one folder of annotation, which ties these together.
"""

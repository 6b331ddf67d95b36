"""Column files: tables with a token on each row, from CoNLL-U to a spreadsheet's CSV.

`finding` makes a `Table` from a `sample` of a file's first rows: by its header if it has one
(`headed`), and otherwise by its shape (`shapes`). `reading` then reads the file by that table.
"""

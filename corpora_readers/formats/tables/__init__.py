"""Tables: files with a token on each row, from CoNLL-U to a spreadsheet's CSV.

`finding` makes a `Table` from a file's first lines: by its header if it has one (`headers`,
`roles`), and otherwise by its shape (`shapes`). `rows` then reads the file by that table.
"""

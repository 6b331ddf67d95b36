"""Files in which each row holds a text beside other fields: CSV, TSV and JSON lines.

`finding` tells from a file's first lines whether it is one. `delimited` and `json_lines` read its
`rows`, and spell a row again with something added and nothing changed.
"""

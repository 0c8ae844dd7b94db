"""The one table that users' results, lists, criteria, curves, histories and factors go through.

`making` brings a file, cells or a Python object to one form, and `marks` reads its numbers.
`header` finds where the data starts, and reads it by its columns' names. A reader ends
with `UserTable.account`, which names every row and column that it did not use.
"""

"""Build, install and check the files with macros.

They are built on the user's computer, from the text in the project's `addin` folder and from the
installed xlwings, so that xlwings' VBA always matches its DLL.
"""

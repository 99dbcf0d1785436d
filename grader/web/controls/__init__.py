"""Controls: the form fields in which an answer is entered. Each is a folder here and a line in `registry`.

docs/adding-a-kind.md lists the files that a control's folder can hold.
"""

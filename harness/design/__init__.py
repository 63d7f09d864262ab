"""Remarks on the design of an answer that has passed. It reads the code and never runs it.

`review` is the entry point, and `kinds/` has one file for each kind of note.
"""

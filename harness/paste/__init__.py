"""Repairs what a phone, a chat program or a terminal did to pasted code.

Most patterns here stay text, so that a new container compiles only those that its paste gets to.
"""

"""Searches for the smallest change to a wrong answer that makes its checks pass. docs/feedback.md has the method."""

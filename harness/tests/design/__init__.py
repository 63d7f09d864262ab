"""Tests of the design notes."""

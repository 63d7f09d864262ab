"""Tests of the search for a repair."""

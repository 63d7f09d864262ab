"""Tests of the search for mistakes. The cases of each rule are in `cases/`."""

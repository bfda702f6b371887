"""libmata's `nfa` package: the modules `nfa` and `strings`."""

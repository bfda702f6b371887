"""The drivers of the other libraries that compare_libraries.py runs."""

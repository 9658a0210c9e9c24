"""The parser protocol, the Python parsers, and Prolog programs behind the same protocol."""

"""Comparing parsers with each other, and hunting for the inputs on which one is wrong."""

"""Grammars and sentences as text, in and out."""

"""Grammars, trees and forests, and what can be computed from them without parsing."""

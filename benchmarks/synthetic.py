"""Large grammars of other shapes than ATIS's, made from a seed."""

import random

import pybridge


def many_categories(categories: int = 5000, words: int = 2000) -> str:
    """Six rules for each category, with many unit and mixed rules, and some recursion on both sides."""
    chance = random.Random(1)

    def word() -> str:
        return f"'w{chance.randrange(words)}'"

    lines = ["C0 -> " + " | ".join(f"C{n}" for n in range(1, 60))]
    for n in range(1, categories):
        a, b, c, d, e, f = (
            f"C{chance.randint(n + 1, min(n + categories // 3, categories))}" for _ in range(6)
        )
        recursive = chance.choice([f"C{n} {word()} {f}", f"{word()} C{n}", f"{word()} {word()}"])
        lines.append(f"C{n} -> {a} | {word()} | {b} {c} | {word()} {d} | {e} {word()} {f} | {recursive}")
    return "\n".join([*lines, f"C{categories} -> 'w0'"])


def large_lexicon(words: int = 100_000) -> str:
    """The English example grammar with many more open-class words, some of them ambiguous."""
    chance = random.Random(1)
    classes = ["Noun", "PluralNoun", "IV", "TV", "Adj", "Name"]
    entries = [
        f"{each} -> 'w{n}'" for n in range(words) for each in chance.sample(classes, chance.choice([1, 1, 2]))
    ]
    return pybridge.convert(pybridge.load("english")) + "\n".join(entries)

"""Grammars in Prolog notations: ---> facts, rule/2 facts and DCGs. They are read as data, not run."""

from itertools import chain, product

from pybridge.errors import InputError
from pybridge.formats.draft import Draft
from pybridge.grammar.model import Category, Program, Rule, Symbol
from pybridge.grammar.terms import NIL, Struct, Term, Var, split_list, subterms
from pybridge.grammar.unification import tidy_variables
from pybridge.grammar.writeq import writeq
from pybridge.swipl.source import Clause, Source, indicator, operands, read_source
from pybridge.swipl.wire import unquote

Body = tuple[Symbol, ...]

_MOST_ALTERNATIVES = 10_000
_CONTROL = {("{}", 1): "a {} goal", ("!", 0): "a cut", ("\\+", 1): "a negation"}
_EVERYDAY_WORDS = ("a", "i")  # also the usual names for adjectives and inflection


def read_prolog(text: str, path: str, encoding: str | None = None) -> Draft:
    source = read_source(text, path, as_grammar=True, encoding=encoding)
    if source.missing:
        raise InputError(source.missing[0])
    draft = Draft(path, operators=tuple(source.operators))
    _Reader(source, draft).read()
    return draft


def _is_list(term: Term) -> bool:
    return split_list(term)[1] == NIL


def _args(term: Term) -> tuple[Term, ...]:
    return term.args if isinstance(term, Struct) else ()


class _Reader:
    def __init__(self, source: Source, draft: Draft) -> None:
        self.source, self.draft = source, draft
        self.clause = Clause(NIL, draft.path, 1, "")  # the one being read
        self.obstacles: list[str] = []
        self.category_names = self.table("category_name")
        self.word_names = self.table("word_name")
        self.defined: set[tuple[str, int]] = set()
        self.foreign: set[tuple[str, int]] = set()
        self.reads_codes = self.imports_libraries = False

    def fail(self, problem: str) -> InputError:
        return InputError(f"{self.clause.place}: {problem}")

    def warn(self, problem: str) -> None:
        self.draft.warnings.append(f"{self.clause.place}: {problem}")

    def facts(self, *indicators: tuple[str, int]) -> list[Clause]:
        return [clause for clause in self.source.clauses if indicator(clause.term) in indicators]

    def table(self, name: str) -> dict[tuple[str, int], str]:
        pairs = (_args(clause.term) for clause in self.facts((name, 2)))
        return {
            indicator(key): value.name
            for key, value in pairs
            if type(key) is Struct and type(value) is Struct
        }

    def read(self) -> None:
        rule_facts = [clause for clause in self.facts(("rule", 2)) if _is_list(_args(clause.term)[1])]
        if self.facts(("--->", 2)) or rule_facts:  # any DCG rules beside these belong to a parser
            self.read_facts("--->" if self.facts(("--->", 2)) else "rule")
        else:
            self.read_dcg()
        self.read_probabilities()
        for self.clause in self.facts(("initial", 1), ("startsymbol", 1))[:1]:
            self.draft.start = self.category(_args(self.clause.term)[0])
            self.draft.start_place = self.clause.place
        if not self.draft.start and any(rule.lhs.name == "s" for rule in self.draft.rules):
            self.draft.start = Category("s")

    def read_facts(self, name: str) -> None:
        kinds = [(name, 2), ("lex", 2), ("word", 2)]
        for self.clause in self.source.clauses:
            computed = self.clause.head != self.clause.term and self.clause.defines in kinds
            if computed and "initial(" not in self.clause.text:
                raise self.fail("a grammar is read as data, so this must be a fact, with no :- body")
        clauses = self.facts(*kinds)
        self.defined = {indicator(_args(c.term)[indicator(c.term)[0] == "lex"]) for c in clauses}
        bodies = [_args(clause.term)[1] for clause in self.facts((name, 2))]
        list_bodies = all(_is_list(branch) for body in bodies for branch in operands(body, ";", "|"))
        has_lexicon = len(bodies) < len(clauses)
        for self.clause in clauses:
            kind, (first, second) = indicator(self.clause.term)[0], _args(self.clause.term)
            if kind != name:
                category, words = (second, first) if kind == "lex" else (first, second)
                self.add(category, [self.words(words) if _is_list(words) else (self.word(words),)])
            elif list_bodies:
                branches = operands(second, ";", "|")
                self.add(first, [self.list_body(first, branch, has_lexicon) for branch in branches])
            else:
                self.add(first, self.alternatives(second))
                self.doubt_word_lists(second)
        if self.obstacles:
            raise InputError(f"{self.obstacles[0]}, which only a DCG (-->) can hold")
        if list_bodies and not has_lexicon:
            self.doubt_unit_rules()

    def read_dcg(self) -> None:
        rules = self.facts(("-->", 2))
        directives = [part for c in self.source.clauses if c.directive for part in operands(c.directive, ",")]
        libraries = " ".join(
            writeq(d) for d in directives if indicator(d)[0] in ("use_module", "ensure_loaded")
        )
        self.imports_libraries = "library(dcg/" in libraries
        self.reads_codes = (
            self.source.quotes == "codes"
            or "dcg/basics" in libraries
            or any("0'" in clause.text or "`" in clause.text for clause in rules if self.has_codes(clause))
            or any(self.has_string_body(_args(clause.term)[1]) for clause in rules)
        )
        self.defined = {(clause.defines[0], clause.defines[1] - 2) for clause in rules}
        plain = (c.defines for c in self.source.clauses if indicator(c.term) != ("-->", 2))
        self.foreign = {(name, arity - 2) for name, arity in plain}
        for self.clause in rules:
            head, body = _args(self.clause.term)
            head, *pushback = operands(head, ",")
            if pushback:
                self.obstacle("a pushback list")
            self.add(head, self.alternatives(body))
        tabled = any(indicator(directive) == ("table", 1) for directive in directives)
        if self.obstacles or tabled or self.reads_codes:
            path = self.draft.path
            obstacles = tuple(dict.fromkeys(self.obstacles))
            self.draft.program = Program(path, self.source.texts[path], obstacles, tabled, self.reads_codes)

    @staticmethod
    def has_codes(clause: Clause) -> bool:
        return any(isinstance(part, str) and part.isdigit() for part in subterms(clause.term))

    @staticmethod
    def has_string_body(body: Term) -> bool:
        return any(part[0] == '"' for part in operands(body, ",", ";", "|", "->") if isinstance(part, str))

    def read_probabilities(self) -> None:
        """`convert` writes them as facts probability(RuleNumber, P)."""
        rules = self.draft.rules
        for self.clause in self.facts(("probability", 2)):
            number, chance = _args(self.clause.term)
            if isinstance(number, str) and number.isdigit() and isinstance(chance, str):
                if not 1 <= int(number) <= len(rules) or not chance[0].isdigit():
                    raise self.fail("this needs the number of a rule and a probability")
                rules[int(number) - 1] = rules[int(number) - 1]._replace(probability=float(chance))

    def add(self, head: Term, bodies: list[Body]) -> None:
        for body in bodies:
            self.draft.add(tidy_variables(Rule(self.category(head), body)), self.clause.place)

    def obstacle(self, construct: str) -> None:
        self.obstacles.append(f"{self.clause.place} has {construct}")

    def category(self, term: Term) -> Category:
        if not isinstance(term, Struct) or _is_list(term):
            what = "the variable " if isinstance(term, Var) else "the list " if _is_list(term) else ""
            raise self.fail(f"{what}{writeq(term)} cannot be a category")
        return Category(self.category_names.get(indicator(term), term.name), term.args)

    def word(self, term: Term) -> Symbol:
        if isinstance(term, Var):
            if self.reads_codes:
                self.obstacle("a variable for a character code")
            return term
        if isinstance(term, str):
            is_code = self.reads_codes and term.isdigit() and int(term) < 0x110000
            return chr(int(term)) if is_code else unquote(term)
        if term.args:
            self.obstacle(f"the compound word {writeq(term)}")
            return Var("_")
        return self.word_names.get(indicator(term), term.name)

    def words(self, term: Term) -> Body:
        items, tail = split_list(term)
        if tail != NIL:
            raise self.fail(f"{writeq(term)} is not a proper list of words")
        return tuple(map(self.word, items))

    def list_body(self, head: Term, body: Term, has_lexicon: bool) -> Body:
        items = split_list(body)[0]
        if items == [head] and isinstance(head, Struct) and not head.args and not self.is_declared(head):
            self.warn(f"{head.name} is ambiguous between a word and a category; it is read here as the word")
            return (self.word(head),)
        symbols = tuple(self.category(item) if self.is_category(item) else self.word(item) for item in items)
        for word in symbols if has_lexicon else ():
            if isinstance(word, str):
                self.warn(f"{word} has no rule and no lexicon entry, so it is read as a word")
        return symbols

    def is_declared(self, term: Term) -> bool:
        return indicator(term) in self.category_names

    def is_category(self, term: Term) -> bool:
        return indicator(term) in self.defined or bool(_args(term)) or self.is_declared(term)

    def alternatives(self, body: Term) -> list[Body]:
        """A DCG body as context-free right-hand sides, noting what they cannot express."""
        kind = indicator(body)
        if kind in ((";", 2), ("|", 2)):
            return [rhs for branch in operands(body, ";", "|") for rhs in self.alternatives(branch)]
        if kind in ((",", 2), ("->", 2), ("*->", 2)):
            if kind[0] != ",":
                self.obstacle("an if-then-else")
            choices = product(*map(self.alternatives, operands(body, kind[0])))
            bodies = [tuple(chain(*parts)) for _, parts in zip(range(_MOST_ALTERNATIVES), choices)]
            if len(bodies) == _MOST_ALTERNATIVES:
                self.obstacle("too many combinations of alternatives to spell out")
            return bodies
        if body == NIL or kind == ("[|]", 2):
            return [self.words(body)]
        if isinstance(body, str):
            if body[0] != '"':
                raise self.fail(f"the number {body} cannot be a body; as a word, write [{body}]")
            return [tuple(unquote(body))]
        if kind in _CONTROL or kind == ("{}", 0):
            self.obstacle(_CONTROL.get(kind, "a {} goal"))
            return [()]
        is_defined = kind in self.defined
        if isinstance(body, Var) or kind[0] in ("call", "phrase", ":") and kind[1] and not is_defined:
            self.obstacle("a body that is only known at run time")
        elif kind in self.foreign or self.imports_libraries and not is_defined:
            self.obstacle(f"{kind[0]}//{kind[1]}, which is defined in Prolog")
        else:
            is_defined = True  # or plainly undefined, which gets its own warning
        return [(self.category(body) if is_defined else Var("_"),)]  # Prolog's own may cover any words

    def doubt_word_lists(self, body: Term) -> None:
        items = split_list(body)[0]
        if len(items) > 1 and all(indicator(item) in self.defined for item in items):
            self.warn(
                f"{writeq(body)} is ambiguous: it lists categories, but other rules have comma bodies, "
                "where a list holds words; it is read as words"
            )

    def doubt_unit_rules(self) -> None:
        """`det ---> [a]` has the form of `np ---> [pn]`. Only the rules around it hint that a word is meant."""
        rules = self.draft.rules
        phrasal = {rule.lhs for rule in rules if len(rule.rhs) > 1}
        lexical = {rule.lhs for rule in rules if rule.is_lexical}
        declared = set(self.category_names.values())
        for number, (lhs, rhs, _) in enumerate(rules):
            if lhs not in phrasal and len(rhs) == 1 and isinstance(rhs[0], Category) and not rhs[0].args:
                name = rhs[0].name
                if name not in declared and (lhs in lexical or name in _EVERYDAY_WORDS):
                    self.draft.warnings.append(
                        f"{self.draft.place(number)}: {name} is ambiguous between a word and a category; it has "
                        "rules, so it is read as the category (to mean the word, rename the category)"
                    )

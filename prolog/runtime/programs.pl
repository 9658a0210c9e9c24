:- module(programs, [load_grammar/3, load_links/3, load_program/4, use_grammar/4, entry/3]).

/** <module> Loading grammars and programs

Each grammar and each program has a module of its own. A program's --->/2 is one clause that passes
the look-up on to the grammar in use, and notes which rule was found. So the programs stay plain.
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(limits).
:- use_module(rewrite).
:- use_module(wire).
:- autoload(guard, [check_clause/1, check_goal/2, guarded_goal/3]).
:- autoload(recorder, [recorded_clause/3, record_calls/1, recorded_look_up/3]).

:- op(1100, xfx, --->).

%!  entry(?Module, -Parameters, -Goal) is semidet.
%   How to call a program. Parameters is parameters(Words, Start, Output).
:- dynamic entry/3.
:- dynamic initial_clause/2.

%!  load_grammar(+Grammar, +Text, -Reply) is det.
%   Text holds facts rule(Mother, Daughters, Number).
load_grammar(Grammar, Text, done) :-
    forall(member(Head, [rule(_, _, _), start(_), bit(_, _), corners(_, _), goals(_, _)]),
           retractall(Grammar:Head)),
    forall(term_in(Text, Fact), assertz(Grammar:Fact)).

%!  load_links(+Grammar, +Text, -Reply) is det.
%   Text holds bit(Category, Bit), and for each category its corners and its goals as sets of bits.
load_links(Grammar, Text, done) :-
    forall(term_in(Text, Fact), assertz(Grammar:Fact)).

linked(Grammar, Corner, Goal) :-
    (   var(Corner)
    ->  Grammar:corners(Goal, Set),
        bit_in(Set, Bit),
        Grammar:bit(Corner, Bit)
    ;   var(Goal)
    ->  Grammar:goals(Corner, Set),
        bit_in(Set, Bit),
        Grammar:bit(Goal, Bit)
    ;   Grammar:bit(Corner, Bit),
        Grammar:corners(Goal, Set),
        getbit(Set, Bit) =:= 1
    ).

bit_in(Set, Bit) :-
    Set > 0,
    Highest is msb(Set),
    (   Bit = Highest
    ;   Rest is Set xor (1 << Highest),
        bit_in(Rest, Bit)
    ).

term_in(Text, Term) :-
    setup_call_cleanup(open_string(Text, Stream), stream_term(Stream, Term), close(Stream)).

stream_term(Stream, Term) :-
    repeat,
    read(Stream, Term),
    (   Term == end_of_file
    ->  !,
        fail
    ;   true
    ).

%!  use_grammar(+Module, +Grammar, +Options, -Reply) is det.
%   Put a program back as it was after loading, and point it at a grammar.
use_grammar(Module, Grammar, Options, done) :-
    forall(own_dynamic(Module, Head), retractall(Module:Head)),
    forall(initial_clause(Module, Clause), assertz(Module:Clause)),
    abolish_all_tables,
    forall(( current_key(Key), functor(Key, KeyName, _), \+ is_hidden(KeyName), recorded(Key, _, Record) ), erase(Record)),
    (   memberchk(rules(Kind), Options)
    ->  look_up(Kind, Grammar, Mother, Daughters, Body),
        assertz(Module:((Mother ---> Daughters) :- Body))
    ;   true
    ),
    forall(( member(supply(Name), Options), supplied(Name, Grammar, Clause) ),
           assertz(Module:Clause)).

%   The other ways in which courses look up a grammar.
supplied(link, Grammar, (link(Corner, Goal) :- programs:linked(Grammar, Corner, Goal))).
supplied(rule, _, (rule(Mother, Daughters) :- (Mother ---> Daughters))).
supplied(lex, Grammar, (lex(Word, Category) :- (Category ---> [Word]), \+ Grammar:rule(Word, _, _))).
supplied(word, Grammar, (word(Category, Word) :- (Category ---> [Word]), \+ Grammar:rule(Word, _, _))).

look_up(plain, Grammar, Mother, Daughters, Grammar:rule(Mother, Daughters, _)).
look_up(noted, Grammar, Mother, Daughters,
        (Grammar:rule(Mother, Daughters, Number), proofs:note(Number))).
look_up(recorded, Grammar, Mother, Daughters, programs:recorded_look_up(Grammar, Mother, Daughters)).

own_dynamic(Module, Head) :-
    current_predicate(_, Module:Head),
    predicate_property(Module:Head, dynamic),
    \+ predicate_property(Module:Head, imported_from(_)),
    functor(Head, Name, _),
    \+ is_hidden(Name).

is_hidden(Name) :-
    sub_atom(Name, 0, _, _, $).

%!  load_program(+Module, +Text, +Options, -Warnings) is det.
%   Text holds terms at(Place, Clause), and one entry(Parameters, Goal). Options are `untrusted`,
%   `recorded`, supply(Name), and folder(Path) for a trusted program's own files.
load_program(Module, Text, Options, Warnings) :-
    findall(Term, term_in(Text, Term), Terms),
    set_module(Module:base(system)),
    dynamic(Module:(--->)/2),
    forall(member(supply(Name), Options), dynamic(Module:Name/2)),
    forall(member(folder(Folder), Options), working_directory(_, Folder)),
    findall(Warning, stage(declare, Terms, Module, Options, Warning), Early),
    findall(Head, own_dynamic(Module, Head), Declared),
    findall(Warning, stage(define, Terms, Module, Options, Warning), Middle),
    make_static(Module, Declared),
    findall(Warning, stage(run, Terms, Module, Options, Warning), Late),
    append([Early, Middle, Late], Warnings),
    memberchk(entry(Parameters, Goal), Terms),
    permitted(Goal, Module, Options),
    assertz(entry(Module, Parameters, Module:Goal)),
    autoload_now(Module),
    forall(( own_dynamic(Module, Head), clause(Module:Head, Body) ),
           assertz(initial_clause(Module, (Head :- Body)))),
    (   memberchk(recorded, Options)
    ->  record_calls(Module)
    ;   true
    ).

%   Or the first sentence would pay for it out of its own steps.
autoload_now(Module) :-
    findall(Head, predicate_property(Module:Head, undefined), Heads),
    forall(member(Head, Heads), ignore(predicate_property(Module:Head, defined))).

make_static(Module, Declared) :-
    findall(Module:Name/Arity,
            ( own_dynamic(Module, Head),
              \+ memberchk(Head, Declared),
              functor(Head, Name, Arity)
            ),
            Indicators),
    compile_predicates(Indicators).

%   Declarations go first and other directives last, so that a directive never autoloads a library
%   predicate that the program defines further down.
stage(Stage, Terms, Module, Options, Warning) :-
    member(at(Place, Term), Terms),
    catch(once(load_term(Stage, Term, Place, Module, Options, Text)), Error, blame(Place, Error)),
    nonvar(Text),
    format(string(Warning), "~w: ~w", [Place, Text]).

blame(Place, Error) :-
    message_text(Error, Message),
    format(string(Text), "~w: ~w", [Place, Message]),
    throw(problem(Text)).

load_term(Stage, (:- Directive), _, Module, Options, Warning) :-
    !,
    (   declaration(Directive, When)
    ->  Stage == When,
        trusted_or(check_clause((:- Directive)), Options),
        run_directive(Module:Directive, Warning)
    ;   Stage == run,
        trusted_or(check_clause((directive :- Directive)), Options),
        permitted(Directive, Module, Options),
        run_directive(Module:Directive, Warning)
    ).
load_term(define, Term, Place, Module, Options, _) :-
    forall(expansion(Term, Module, Options, Clause), add_clause(Clause, Place, Module, Options)).

declaration(Directive, _) :-
    var(Directive),
    !,
    fail.
declaration(dynamic(_), declare).
declaration(op(_, _, _), declare).
declaration(use_module(library(_)), declare).
declaration(use_module(library(_), _), declare).
declaration(meta_predicate(_), run).
declaration(table(_), run).

run_directive(Goal, Warning) :-
    (   within(limits(5_000_000, 256), Goal, Outcome)
    ->  (   Outcome = stopped(_, Text)
        ->  string_concat("in a directive: ", Text, Warning)
        ;   true
        )
    ;   Warning = "a directive failed"
    ).

expansion(Term, Module, Options, Clause) :-
    (   current_predicate(Module:term_expansion/2),
        \+ predicate_property(Module:term_expansion(_, _), imported_from(_)),
        permitted(term_expansion(_, _), Module, Options),
        Module:term_expansion(Term, Expanded)
    ->  flatten([Expanded], Terms),
        member(One, Terms)
    ;   One = Term
    ),
    (   One = (_ --> _)
    ->  dcg_translate_rule(One, Clause)
    ;   Clause = One
    ).

add_clause(Clause0, Place, Module, Options) :-
    trusted_or(check_clause(Clause0), Options),
    (   memberchk(untrusted, Options)
    ->  rewrite_clause(guarded_goal(Module), Clause0, Clause1)
    ;   Clause1 = Clause0
    ),
    rewrite_clause(adapted_goal, Clause1, Clause2),
    (   memberchk(recorded, Options)
    ->  recorded_clause(Place, Clause2, Clause)
    ;   Clause = Clause2
    ),
    assertz(Module:Clause).

adapted_goal(Goal0, Goal) :-
    uncatchable_limits(Goal0, Goal).
adapted_goal(Goal, (Rule, Body = true)) :-      % to the program, the grammar is facts
    subsumes_term(clause((_ ---> _), _), Goal),
    Goal = clause(Rule, Body).

%   A recorded copy is loaded only after the plain one has passed the check.
permitted(Goal, Module, Options) :-
    (   memberchk(recorded, Options)
    ->  true
    ;   trusted_or(check_goal(Module, Goal), Options)
    ).

trusted_or(Check, Options) :-
    (   memberchk(untrusted, Options)
    ->  call(Check)
    ;   true
    ).

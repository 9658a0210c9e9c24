:- module(guard, [check_clause/1, check_goal/2, guarded_goal/3]).

/** <module> What an untrusted program may do

library(sandbox) decides, before anything runs. On top of what it allows, a program may print, keep
global variables, and call or assert a term that is only known at run time, which is checked then.
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(sandbox)).

:- dynamic untrusted/1.

%!  check_goal(+Module, +Goal) is det.
%   Throws unless the goal, and all that it can reach, is safe.
check_goal(Module, Goal) :-
    (   untrusted(Module)
    ->  true
    ;   assertz(untrusted(Module))
    ),
    check_names(Goal),
    catch(\+ \+ safe_goal(Module:Goal), error(_, Context), refuse_call(Context)).

%   Name the predicate that the program itself calls, not what that one calls deep in a library.
refuse_call(Context) :-
    (   nonvar(Context),
        Context = sandbox(Culprit, Callers),
        nonvar(Culprit),
        foldl(outermost, Callers, going(Culprit), Found),
        arg(1, Found, Call),
        strip_module(Call, _, Goal),
        callable(Goal)
    ->  functor(Goal, Name, Arity),
        refuse("~q", [Name/Arity])
    ;   refuse("a call of an unknown goal", [])
    ).

outermost(_, done(Call), done(Call)).
outermost(Caller, going(Call), Found) :-
    strip_module(Caller, Module, Goal),
    (   \+ own_predicate(Module, Goal),
        \+ predicate_property(Module:Goal, transparent)
    ->  Found = going(Caller)
    ;   Found = done(Call)
    ).

own_predicate(Module, Goal) :-
    untrusted(Module),
    predicate_property(Module:Goal, implementation_module(Module)).

refuse(Format, Arguments) :-
    format(string(What), Format, Arguments),
    format(string(Text), "~w is not allowed in untrusted Prolog (pass --trust to allow it)", [What]),
    throw(problem(Text)).

%!  check_clause(+Clause) is det.
%   Throws if a clause or a declaration reaches outside its module.
check_clause((:- Declaration)) :-
    !,
    (   reaches_out(Declaration)
    ->  refuse("the directive ~q", [Declaration])
    ;   true
    ).
check_clause(Clause) :-
    (   Clause =.. [Neck, Guarded, Body],
        memberchk(Neck, [:-, =>, ?=>])
    ->  true
    ;   Guarded = Clause,
        Body = true
    ),
    (   (   subsumes_term(_:_, Guarded)
        ;   subsumes_term((_:_, _), Guarded)
        )
    ->  refuse("a clause for another module", [])
    ;   Guarded = (_, Guard)
    ->  refuse("the guard ~q", [Guard])
    ;   Body == true
    ->  true
    ;   check_names(Body)
    ).

reaches_out(op(_, _, Names)) :-
    sub_term(Term, Names),
    subsumes_term(_:_, Term).
reaches_out(Declaration) :-
    Declaration =.. [use_module, library(Path)|_],
    format(atom(Text), '~w', [Path]),
    sub_atom(Text, _, _, _, '..').
reaches_out(Declaration) :-
    Declaration =.. [Name, Predicates],
    memberchk(Name, [dynamic, table, meta_predicate]),
    sub_term(Term, Predicates),
    (   subsumes_term(_:_, Term)
    ;   subsumes_term(lattice(_), Term)
    ;   subsumes_term(po(_), Term)
    ).

%   library(sandbox) lets these pass, though they can load a file or run a goal that it has not seen.
check_names(Goal) :-
    (   sub_term(Term, Goal),
        callable(Term),
        functor(Term, Name, Arity),
        memberchk(Name, [use_module, load_files, print_message, message_to_string])
    ->  refuse("~q", [Name/Arity])
    ;   sub_term(Term, Goal),
        compound(Term),
        compound_name_arguments(Term, _, Arguments),
        functor(Term, Name, _),
        append(_, [Change, Clause|_], [Name|Arguments]),
        atom(Change),
        memberchk(Change, [assert, asserta, assertz]),
        is_rule(Clause)
    ->  refuse("~q of a rule", [Change/1])
    ;   true
    ).

%!  guarded_goal(+Module, +Goal0, -Goal) is semidet.
%   Put off the check of a goal that is not yet known.
guarded_goal(Module, Goal, guard:checked(Module, Goal)) :-
    (   var(Goal)
    ->  true
    ;   compound(Goal),
        compound_name_arguments(Goal, Name, [First|_]),
        var(First),
        memberchk(Name, [call, phrase, maplist, foldl, include, exclude, format])
    ).
guarded_goal(Module, Goal, guard:changed(Module, Name, Fact)) :-
    compound(Goal),
    compound_name_arguments(Goal, Name, [Fact]),
    var(Fact),
    memberchk(Name, [assert, asserta, assertz, retract, retractall]).

:- public checked/2, changed/3.

checked(Module, Goal) :-
    must_be(callable, Goal),
    check_goal(Module, Goal),
    call(Module:Goal).

changed(Module, Change, Fact) :-
    (   is_rule(Fact)
    ->  refuse("~q of a rule", [Change/1])
    ;   call(Module:Change, Fact)
    ).

is_rule(Clause) :-
    compound(Clause),
    compound_name_arity(Clause, Name, 2),
    memberchk(Name, [:, :-, =>, ?=>]).

:- multifile sandbox:safe_meta/3, sandbox:safe_global_variable/1.

sandbox:safe_meta(Module:Goal, _, []) :-
    callable(Goal),
    functor(Goal, Name, Arity),
    (   harmless(Module, Name/Arity)
    ->  true
    ;   untrusted(Module),                      % an undefined predicate raises its own error when called
        \+ predicate_property(Module:Goal, visible)
    ).
sandbox:safe_meta(Goal, _, []) :-
    Goal \= _:_,
    functor(Goal, Name, Arity),
    harmless(system, Name/Arity).
sandbox:safe_meta(system:format(Stream, Format, Arguments), _, [format(Format, Arguments)]) :-
    atom(Stream).
sandbox:safe_meta(abolish(Name/_), _, []) :-
    atom(Name).
sandbox:safe_meta(guard:checked(Module, _), _, []) :-
    atom(Module),
    untrusted(Module).
sandbox:safe_meta(guard:changed(Module, Change, _), _, []) :-
    atom(Module),
    atom(Change),
    untrusted(Module),
    memberchk(Change, [assert, asserta, assertz, retract, retractall]).

sandbox:safe_global_variable(Name) :-
    atom(Name),
    \+ sub_atom(Name, 0, _, _, $).

harmless(limits, unless_limit/1).
harmless(writef, writef/1).
harmless(writef, writef/2).
harmless(gensym, reset_gensym/0).
harmless(gensym, reset_gensym/1).
harmless(prolog_listing, portray_clause/1).
harmless(prolog_listing, listing/1).
harmless(Module, Indicator) :-
    memberchk(Module, [system, '$syspreds']),
    memberchk(Indicator,
              [ write/1, write/2, writeln/2, writeq/1, writeq/2, write_canonical/1, print/1, nl/0, nl/1,
                tab/1, tab/2, put_char/1, put_char/2, flush_output/0, flush_output/1, ttyflush/0, flag/3,
                recorda/2, recordz/2, recorded/2, recorded/3, erase/1
              ]).

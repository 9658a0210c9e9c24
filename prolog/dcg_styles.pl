/*  The stages before and after difference lists

    append            s(S) :- append(S1, S2, S), np(S1), vp(S2).        det(S) :- S = [the].
    difference-list   s(S0, S) :- np(S0, S1), vp(S1, S).                det(S0, S) :- S0 = [the|S].
    folded            s(S0, S) :- np(S0, S1), vp(S1, S).                det([the|S], S).

    $ swipl dcg_styles.pl
    ?- append_rule((s --> np, vp), Clause).
*/

:- ensure_loaded(dcg_translate).

%!  append_rule(+Rule, -Clause) is det.
%   A category is true of exactly its own words, so a sequence has to guess where to split them.
%   Such a category cannot see what follows it. Throws inexpressible(Construct) for what needs to.
append_rule((Left --> Body), (Head :- Goal)) :-
    (   Left = (_, _)
    ->  throw(inexpressible(pushback))
    ;   add_arguments(Left, [S], Head),
        append_body(Body, S, Goal)
    ).

append_body(Body, S, Goal) :-
    construct(Body, Construct),
    (   append_goal(Construct, Body, S, Known)
    ->  Goal = Known
    ;   throw(inexpressible(Construct))
    ).

append_goal(category, Category, S, Goal) :-
    add_arguments(Category, [S], Goal).
append_goal(empty, [], S, S = []).
append_goal(words, Words, S, S = Words).
append_goal(string, String, S, S = Codes) :-
    words(String, [], Codes).
append_goal(sequence, (A, B), S, (append(S1, S2, S), GoalA, GoalB)) :-
    append_body(A, S1, GoalA),
    append_body(B, S2, GoalB).
append_goal(choice, Choice, S, (GoalA ; GoalB)) :-
    Choice =.. [_, A, B],
    append_body(A, S, GoalA),
    append_body(B, S, GoalB).
append_goal(prolog, {Goal}, S, (S = [], Goal)) :-
    \+ ( sub_term(Cut, Goal), Cut == ! ).
append_goal(no_goal, {}, S, S = []).

%!  folded_rule(+Rule, -Clause, -Obstacle) is det.
%   The words at the start of a rule are matched now, once and for all, and so move into the head.
%   Obstacle is `cut` or `goal` if going on would move a unification across one, and else `none`.
folded_rule(Rule, Clause, Obstacle) :-
    translate_rule(Rule, (Head :- Goal)),
    Rule = (_ --> Body),
    sequence_parts(Body, Parts),
    fold(Parts, Goal, Left, Obstacle),
    (   Left == true
    ->  Clause = Head
    ;   Clause = (Head :- Left)
    ).

sequence_parts(Body, Parts) :-
    (   construct(Body, sequence)
    ->  Body = (A, B),
        sequence_parts(A, PartsA),
        sequence_parts(B, PartsB),
        append(PartsA, PartsB, Parts)
    ;   Parts = [Body]
    ).

fold([], Goal, Goal, none).
fold([Part|Parts], Goal0, Goal, Obstacle) :-
    construct(Part, Construct),
    (   memberchk(Construct, [empty, words, string])
    ->  first_goal(Goal0, Words = Words, Goal1),
        fold(Parts, Goal1, Goal, Obstacle)
    ;   Goal = Goal0,
        obstacle(Construct, Obstacle)
    ).

first_goal(Goal, First, Rest) :-
    (   Goal = ((A, B), C)
    ->  first_goal((A, (B, C)), First, Rest)
    ;   Goal = (A, B)
    ->  First = A,
        Rest = B
    ;   First = Goal,
        Rest = true
    ).

obstacle(Construct, Obstacle) :-
    (   Construct == cut
    ->  Obstacle = cut
    ;   memberchk(Construct, [prolog, negation])
    ->  Obstacle = goal
    ;   Obstacle = none
    ).

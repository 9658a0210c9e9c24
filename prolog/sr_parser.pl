/*  Shift-reduce recognition

Starts from the words and builds its way up to the category s.
It loops on a grammar with empty rules or cycles.

    $ swipl dragon.pl sr_parser.pl
    ?- sr_parse([the,boy,saw,a,dragon]).
*/

:- op(1100, xfx, --->).

%!  sr_parse(+Words) is nondet.
%   Succeeds once for each parse.
sr_parse(Words) :-
    sr_parse([], Words).

%!  sr_parse(+Stack, +Words) is nondet.
%   Stack, whose top is its right end, and Words together reduce to s.
sr_parse([s], []).
sr_parse(Stack0, Words) :-                      % reduce, longest suffix first
    append(Below, Daughters, Stack0),
    (Mother ---> Daughters),
    append(Below, [Mother], Stack),
    sr_parse(Stack, Words).
sr_parse(Stack0, [Word|Words]) :-               % shift
    append(Stack0, [Word], Stack),
    sr_parse(Stack, Words).

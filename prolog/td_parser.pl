/*  Top-down recognition

Starts from the category s and predicts its way down to the words, leftmost symbol first.
It loops on a left-recursive grammar.

    $ swipl dragon.pl td_parser.pl
    ?- td_parse([the,boy,saw,a,dragon]).
*/

:- op(1100, xfx, --->).

%!  td_parse(+Words) is nondet.
%   Succeeds once for each parse.
td_parse(Words) :-
    td_parse([s], Words).

%!  td_parse(+Stack, +Words) is nondet.
%   The symbols on Stack, top first, derive Words.
td_parse([], []).
td_parse([Word|Stack], [Word|Words]) :-         % consume
    td_parse(Stack, Words).
td_parse([Mother|Stack0], Words) :-             % expand
    (Mother ---> Daughters),
    append(Daughters, Stack0, Stack),
    td_parse(Stack, Words).

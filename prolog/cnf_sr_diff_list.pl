/*  Shift-reduce recognition in Chomsky normal form, with difference lists

Every rule has two categories or one word, so a reduction only ever looks at the top two symbols.

    $ swipl dragon.pl cnf_sr_diff_list.pl
    ?- recognise([the,boy,saw,a,dragon]).
*/

:- op(1100, xfx, --->).

%!  recognise(+Words) is nondet.
%   Succeeds once for each parse.
recognise(Words) :-
    recognise([], Words, []).

%!  recognise(+Stack, +S0, ?S) is nondet.
%   Stack, top first, and the words from S0 to S together reduce to s.
recognise([s], [], []).
recognise([Right,Left|Stack], S0, S) :-         % reduce
    (Mother ---> [Left,Right]),
    recognise([Mother|Stack], S0, S).
recognise(Stack, [Word|S0], S) :-               % shift
    (Category ---> [Word]),
    recognise([Category|Stack], S0, S).

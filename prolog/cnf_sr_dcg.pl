/*  Shift-reduce recognition in Chomsky normal form, as a DCG

The program of cnf_sr_diff_list.pl, with the two list arguments left to the DCG notation.

    $ swipl dragon.pl cnf_sr_dcg.pl
    ?- recognise([the,boy,saw,a,dragon]).
*/

:- op(1100, xfx, --->).

%!  recognise(+Words) is nondet.
%   Succeeds once for each parse.
recognise(Words) :-
    recognise([], Words, []).

%!  recognise(+Stack)// is nondet.
%   Stack, top first, and the remaining words together reduce to s.
recognise([s], [], []).
recognise([Right,Left|Stack]) -->               % reduce
    { Mother ---> [Left,Right] },
    recognise([Mother|Stack]).
recognise(Stack) -->                            % shift
    [Word],
    { Category ---> [Word] },
    recognise([Category|Stack]).

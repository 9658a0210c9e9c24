/*  Left-corner recognition for rules of any shape, with a link table

Rules may be long or empty, and may mix words and categories. Left recursion is fine, unless it hides
behind a category that can be empty; that and cycles make the program loop.

    $ swipl dragon_with_links.pl left_corner.pl
    ?- lc_parse([the,boy,saw,a,dragon]).
*/

:- op(1100, xfx, --->).

%!  lc_parse(+Words) is nondet.
%   Succeeds once for each parse.
lc_parse(Words) :-
    find(s, Words, []).

%!  find(+Goal, +S0, ?S) is nondet.
%   The words from S0 to S make a Goal, which is a category or a word.
find(Goal, [Word|S0], S) :-                     % start from the next word
    grow(Word, Goal, S0, S).
find(Goal, S0, S) :-                            % start from an empty category
    (Empty ---> []),
    link(Empty, Goal),
    grow(Empty, Goal, S0, S).

%!  grow(+Corner, +Goal, +S0, ?S) is nondet.
%   A Corner, followed by the words from S0 to S, makes a Goal.
grow(Goal, Goal, S, S).
grow(Corner, Goal, S0, S) :-
    (Mother ---> [Corner|Sisters]),
    link(Mother, Goal),
    find_each(Sisters, S0, S1),
    grow(Mother, Goal, S1, S).

find_each([], S, S).
find_each([Goal|Goals], S0, S) :-
    find(Goal, S0, S1),
    find_each(Goals, S1, S).

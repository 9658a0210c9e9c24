% The copy language: any string of a and b, twice. No context-free grammar has it.
s(Half) --> letters(Half), letters(Half).

letters([]) --> [].
letters([a|Rest]) --> [a], letters(Rest).
letters([b|Rest]) --> [b], letters(Rest).

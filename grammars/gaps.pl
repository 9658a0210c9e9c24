% Gap threading. Each phrase takes the list of gaps still to be placed, and hands on those it has not used.
initial(sentence).

sentence --> s([], []).

s(G0, G) --> np(G0, G1), vp(G1, G).

np([gap|G], G) --> [].
np(G, G) --> det, n.
np(G, G) --> det, n, relative.

relative --> [that], s([gap], []).

vp(G, G) --> iv.
vp(G0, G) --> tv, np(G0, G).

det --> [the].
n --> [owl] ; [mouse] ; [cat].
iv --> [slept].
tv --> [saw] ; [chased].

{a; b; c}.
d :- 2{a; b; c}.
e :- f.
f :- e.
e :- a, b.
g; h :- c.
:- not d.
:- not f.
:- a, b, not g.
:- g.

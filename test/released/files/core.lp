% Proofs go by atom numbers: x_N is atom N, and "%#atom N name" gives a name its number.
%#atom 1 a
%#atom 2 b
%#atom 5 e
%#atom 6 f
%#atom 7 g
e :- f.
f :- e.
e :- a, b.
:- not f.
:- a, b, not g.
:- g.

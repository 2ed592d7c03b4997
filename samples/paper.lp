% The paper's Example 1. The pins give the atoms the numbers that paper.drupe uses.
%#atom 1 a
%#atom 2 b
%#atom 3 c
%#atom 4 d
%#atom 5 e
a :- b, d.
b :- a, d.
a :- c.
b :- c, d.
c :- not d.
d :- not c.
e :- c, not e.
e :- not a, not e.

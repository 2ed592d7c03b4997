% A cheapest set of nodes that touches every edge of a five-cycle. Already ground.
{in(1); in(2); in(3); in(4); in(5)}.
:- not in(1), not in(2).
:- not in(2), not in(3).
:- not in(3), not in(4).
:- not in(4), not in(5).
:- not in(5), not in(1).
:~ in(1). [3, 1]
:~ in(2). [1, 2]
:~ in(3). [4, 3]
:~ in(4). [1, 4]
:~ in(5). [5, 5]

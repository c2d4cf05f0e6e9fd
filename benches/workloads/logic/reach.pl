% Tabling: the left-recursive closure of a strongly connected graph of 400 nodes, with 160,000 answers.

:- table reaches/2.

link(From, To) :- To is (From + 1) mod 400.
link(From, To) :- To is (7 * From + 5) mod 400.

reaches(From, To) :- reaches(From, Via), link(Via, To).
reaches(From, To) :- between(0, 399, From), link(From, To).

main :- aggregate_all(count, reaches(_, _), 160000).

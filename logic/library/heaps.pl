% Priority queues as pairing heaps (Fredman, Sedgewick, Sleator and Tarjan, 1986). The least priority comes out first.
%
% A heap is heap(Tree, Size), and a tree is `nil` or t(Item, Priority, Subtrees).

empty_heap(heap(nil, 0)).

singleton_heap(heap(t(Item, Priority, []), 1), Priority, Item).

heap_size(heap(_, Size), Size).

min_of_heap(heap(t(Item, Priority, _), _), Priority, Item).

add_to_heap(Heap, Priority, Item, Larger) :- singleton_heap(One, Priority, Item), merge_heaps(Heap, One, Larger).

merge_heaps(heap(Left, M), heap(Right, N), heap(Tree, Size)) :- '$meld'(Left, Right, Tree), Size is M + N.

get_from_heap(heap(t(Item, Priority, Subtrees), Size), Priority, Item, heap(Tree, Fewer)) :-
    '$meld_in_pairs'(Subtrees, Tree),
    Fewer is Size - 1.

'$meld'(nil, Right, Tree) :- !, Tree = Right.
'$meld'(Left, nil, Tree) :- !, Tree = Left.
'$meld'(t(X, P, Xs), t(Y, Q, Ys), Tree) :-
    ( P @< Q -> Tree = t(X, P, [t(Y, Q, Ys)|Xs]) ; Tree = t(Y, Q, [t(X, P, Xs)|Ys]) ).

'$meld_in_pairs'([], nil).
'$meld_in_pairs'([First|Trees], Tree) :-
    (   Trees = [Second|Rest]
    ->  '$meld'(First, Second, Pair), '$meld_in_pairs'(Rest, Others), '$meld'(Pair, Others, Tree)
    ;   Tree = First
    ).

list_to_heap(Pairs, Heap) :- '$must_be_list'(Pairs), foldl('$add_pair_to_heap', Pairs, heap(nil, 0), Heap).

'$add_pair_to_heap'(Priority-Item, Heap, Larger) :- add_to_heap(Heap, Priority, Item, Larger).

heap_to_list(Heap, Pairs) :-
    (   get_from_heap(Heap, Priority, Item, Smaller) -> Pairs = [Priority-Item|Rest], heap_to_list(Smaller, Rest)
    ;   Pairs = []
    ).

(declare-const x String) (declare-const y String) (declare-const n Int)
(push) (assert (= (str.++ x "ab" y) (str.++ y "ba" x))) (assert (> (str.len x) 300)) (check-sat) (pop)
(push) (assert (= (str.from_int n) (str.++ x x))) (assert (< (str.to_int x) n)) (check-sat) (pop)
(push) (assert (not (str.contains (str.++ x y) (str.++ y x)))) (check-sat) (pop)

(declare-const x String) (declare-const y String)
(push) (assert (= (str.replace_all x y "b") (str.replace_re x re.allchar y))) (check-sat) (pop)
(assert (< 40 (str.len x) (str.len (str.replace_re_all x (re.+ (str.to_re "a")) "bc"))))
(check-sat)

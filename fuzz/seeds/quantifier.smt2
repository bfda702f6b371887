(declare-const x String)
(assert (forall ((w String)) (=> (str.in_re w (re.+ (str.to_re "b")))
  (str.in_re (str.++ x w) (re.* (re.++ (re.comp (str.to_re "a")) (re.range "a" "b")))))))
(check-sat)

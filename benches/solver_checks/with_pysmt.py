"""Drives `mata solve` through a pipe, with pySMT's generic solver."""

import sys

from pysmt import shortcuts as smt
from pysmt.logics import QF_SLIA
from pysmt.typing import STRING


def main(mata: str = "target/release/mata") -> None:
    smt.get_env().factory.add_generic_solver("mata", [mata, "solve"], [QF_SLIA])
    user, host, flag = (
        smt.Symbol("user", STRING),
        smt.Symbol("the host", STRING),
        smt.Symbol("flag"),
    )
    address = smt.StrConcat(user, smt.String("@"), host)
    with smt.Solver(name="mata", logic=QF_SLIA) as solver:
        solver.add_assertion(smt.Equals(address, smt.String("me@example.org")))
        solver.add_assertion(smt.Iff(flag, smt.LT(smt.StrLength(user), smt.Int(3))))
        answers = [solver.solve()]
        solver.push()
        solver.add_assertion(
            smt.StrContains(smt.StrReplace(host, smt.String("."), smt.String("")), smt.String("."))
        )
        answers.append(solver.solve())
        solver.pop()
        answers.append(solver.solve())
        # Last, since pySMT leaves the line break after a value unread, with any solver.
        values = [solver.get_py_value(it) for it in (user, host, flag)]
    print(answers, values)
    if (answers, values) != ([True, False, True], ["me", "example.org", True]):
        sys.exit("that is wrong")


if __name__ == "__main__":
    main(*sys.argv[1:])

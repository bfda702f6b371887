//! Boolean formulae in postfix form, so that no depth of nesting needs recursion.
//!
//! They are built by Dijkstra's shunting-yard algorithm, in linear time.

/// One step of a formula in postfix form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    Constant(bool),
    /// A variable, and the value that it must have.
    Literal(u32, bool),
    Not,
    And,
    Or,
}

pub(crate) type Formula = Box<[Op]>;

/// What is wrong with the token just given to a [`FormulaBuilder`], or with the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    OperandMissing,
    OperatorMissing,
    Unopened,
    /// The parenthesis at this offset is never closed.
    Unclosed(usize),
    TooDeep,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Pending {
    Not,
    And,
    Or,
    Open(usize),
}

/// Takes the tokens of a formula from left to right.
#[derive(Debug, Default)]
pub(crate) struct FormulaBuilder {
    ops: Vec<Op>,
    pending: Vec<Pending>,
    after_operand: bool,
    /// How many more parentheses may be opened.
    room: usize,
}

impl FormulaBuilder {
    pub(crate) fn start(&mut self, max_nesting: usize) {
        self.ops.clear();
        self.pending.clear();
        self.after_operand = false;
        self.room = max_nesting;
    }

    #[inline]
    pub(crate) fn operand(&mut self, op: Op) -> Result<(), Fault> {
        if self.after_operand {
            return Err(Fault::OperatorMissing);
        }
        self.ops.push(op);
        self.end_operand();
        Ok(())
    }

    /// Takes one of `! & | ( )`, which stands at `offset`.
    #[inline]
    pub(crate) fn operator(&mut self, operator: u8, offset: usize) -> Result<(), Fault> {
        match (operator, self.after_operand) {
            (b'!' | b'(', true) => return Err(Fault::OperatorMissing),
            (b'!', false) => self.pending.push(Pending::Not),
            (b'(', false) => {
                self.room = self.room.checked_sub(1).ok_or(Fault::TooDeep)?;
                self.pending.push(Pending::Open(offset));
            }
            (_, false) => return Err(Fault::OperandMissing),
            (b'&', true) => {
                self.pending.push(Pending::And);
                self.after_operand = false;
            }
            (b'|', true) => {
                self.apply(Pending::Or, Op::Or);
                self.pending.push(Pending::Or);
                self.after_operand = false;
            }
            (_, true) => {
                self.apply(Pending::Or, Op::Or);
                self.pending.pop().ok_or(Fault::Unopened)?;
                self.room += 1;
                self.end_operand();
            }
        }
        Ok(())
    }

    pub(crate) fn finish(&mut self) -> Result<Formula, Fault> {
        if !self.after_operand {
            return Err(Fault::OperandMissing);
        }
        self.apply(Pending::Or, Op::Or);
        match self.pending.last() {
            Some(&Pending::Open(offset)) => Err(Fault::Unclosed(offset)),
            _ => Ok(self.ops.as_slice().into()),
        }
    }

    #[inline]
    fn end_operand(&mut self) {
        while self.pending.pop_if(|top| *top == Pending::Not).is_some() {
            match self.ops.last_mut() {
                Some(Op::Literal(_, value) | Op::Constant(value)) => *value = !*value,
                _ => self.ops.push(Op::Not),
            }
        }
        self.apply(Pending::And, Op::And);
        self.after_operand = true;
    }

    #[inline]
    fn apply(&mut self, pending: Pending, op: Op) {
        if self.pending.pop_if(|top| *top == pending).is_some() {
            self.ops.push(op);
        }
    }
}

/// The variables of `formula`, with repeats.
pub(crate) fn variables(formula: &[Op]) -> impl Iterator<Item = u32> {
    formula.iter().filter_map(|op| match *op {
        Op::Literal(variable, _) => Some(variable),
        _ => None,
    })
}

/// Replaces each variable `v` by `renaming[v]`.
pub(crate) fn rename(formula: &mut [Op], renaming: &[u32]) {
    for op in formula {
        if let Op::Literal(variable, _) = op {
            *variable = renaming[*variable as usize];
        }
    }
}

/// Appends `formula` in infix form, with only the parentheses that it needs.
pub(crate) fn print(out: &mut String, formula: &[Op], names: &[String]) {
    enum Step {
        Text(&'static str),
        /// The subformula that ends at this position, and how tightly the operator around it binds.
        Part(usize, u8),
    }
    // Where the subformula that ends at each position starts.
    let mut starts: Vec<usize> = Vec::with_capacity(formula.len());
    for (at, op) in formula.iter().enumerate() {
        starts.push(match op {
            Op::Constant(_) | Op::Literal(..) => at,
            Op::Not => starts[at - 1],
            Op::And | Op::Or => starts[starts[at - 1] - 1],
        });
    }
    let mut steps = vec![Step::Part(formula.len() - 1, 0)];
    while let Some(step) = steps.pop() {
        let (at, place) = match step {
            Step::Text(text) => {
                out.push_str(text);
                continue;
            }
            Step::Part(at, place) => (at, place),
        };
        match formula[at] {
            Op::Constant(value) => out.push_str(if value { r"\true" } else { r"\false" }),
            Op::Literal(variable, value) => {
                out.push_str(if value { "" } else { "!" });
                out.push_str(&names[variable as usize]);
            }
            Op::Not => steps.extend([Step::Part(at - 1, 2), Step::Text("!")]),
            op @ (Op::And | Op::Or) => {
                let (sign, strength) = if op == Op::And {
                    (" & ", 1)
                } else {
                    (" | ", 0)
                };
                if strength < place {
                    out.push('(');
                    steps.push(Step::Text(")"));
                }
                let left = Step::Part(starts[at - 1] - 1, strength);
                steps.extend([Step::Part(at - 1, strength), Step::Text(sign), left]);
            }
        }
    }
}

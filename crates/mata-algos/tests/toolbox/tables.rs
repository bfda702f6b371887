use std::collections::BTreeSet;

use mata_algos::{is_deterministic, to_table};
use mata_core::{Budget, State, Symbol};

use crate::for_cases;

#[test]
fn a_table_has_the_same_words_and_no_two_equal_columns() {
    for_cases(|case| {
        let table = to_table(&case.nfa, &Budget::new()).unwrap();
        let language = case.language();
        for word in case.short_words {
            let end = (word.iter()).fold(table.initial(), |state, &it| table.next(state, it));
            assert_eq!(table.finals()[end.index()], language.contains(word));
        }
        let width = table.classes().len();
        let column = |at| Vec::from_iter(table.transitions().iter().skip(at).step_by(width));
        assert_eq!(BTreeSet::from_iter((0..width).map(column)).len(), width);
        assert!(column(0).iter().all(|&&it| it == table.dead().get()));
        assert_eq!(table.class_of(Symbol::EPSILON), 0);
        for (at, class) in table.classes().iter().enumerate() {
            assert!(class.iter().all(|symbol| table.class_of(symbol) == at));
        }
        if is_deterministic(&case.nfa) {
            assert_eq!(table.dead(), State::from_index(case.nfa.num_states()));
            for (state, symbol) in case.nfa.states().zip(case.alphabet.iter().cycle()) {
                let own = case.nfa.post(state).targets(symbol).first().copied();
                assert_eq!(table.next(state, symbol), own.unwrap_or(table.dead()));
            }
        }
    });
}

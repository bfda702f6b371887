//! What only the C++ headers call. They declare it themselves, and it is no part of `mata.h`.

use mata::{LibmataLayout, Symbol};

use crate::boundary::arrays::{Array, MataBytes, MataSpan, MataText};
use crate::boundary::handles::{Lent, Out, put};
use crate::boundary::status::{MataStatus, call};
use crate::budget::{MataBudget, limits};
use crate::nfa::MataNfa;

/// The text of libmata's `print_to_dot`. `names` has a name for each of `symbols`, and `levels` is
/// empty unless `nfa` is a transducer's. A negative `max_label_length` is no limit.
#[unsafe(no_mangle)]
pub extern "C" fn mata_detail_print_to_dot(
    nfa: Lent<MataNfa>,
    as_ascii: bool,
    as_ranges: bool,
    max_label_length: i32,
    symbols: MataSpan,
    names: Array<MataBytes>,
    levels: MataSpan,
    budget: Option<&MataBudget>,
    out: Out<MataText>,
) -> MataStatus {
    let drawn = || {
        let mut layout = LibmataLayout {
            as_ascii,
            as_ranges,
            max_label_length: max_label_length.try_into().ok(),
            levels: levels.items("levels")?,
            ..LibmataLayout::default()
        };
        let symbols = symbols.items::<Symbol>("symbols")?;
        for (&symbol, name) in symbols.iter().zip(names.items(symbols.len(), "names")?) {
            let name = String::from_utf8_lossy(name.bytes("names")?);
            layout.names.insert(symbol, name);
        }
        Ok(layout.draw(nfa.nfa("nfa")?, limits(budget))?.into())
    };
    call(|| put(out, drawn))
}

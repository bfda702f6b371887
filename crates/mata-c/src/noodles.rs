//! The noodles of equations and of segment automata.

use std::collections::HashMap;
use std::ptr;

use mata::strings::{Noodle, Noodles, Piece, Segmentation, noodlify_like_libmata};
use mata::{Direction, Nfa, Reduction};

use crate::analysis::about;
use crate::boundary::arrays::{Array, MataList, MataSpan};
use crate::boundary::handles::{Lent, Out, Shared, given, put};
use crate::boundary::status::{MataStatus, Outcome, call, invalid};
use crate::budget::{MataBudget, limits};
use crate::nfa::{MataNfa, or_none};
use crate::transducer::MataTransducer;

/// A piece of a noodle: the words that can stand between two neighbouring boundaries. Its pointers
/// are borrowed, and last as long as the `MataNoodles`. Equal pointers mean equal pieces.
#[repr(C)]
pub struct MataPiece {
    /// The position on the left side of the variable that it lies within.
    left: usize,
    /// The same on the right side.
    right: usize,
    /// Its words on the left side: a reduced automaton that accepts something.
    left_nfa: Lent<MataNfa>,
    /// Its words on the right side. Without a transducer they are the same.
    right_nfa: Lent<MataNfa>,
    /// Which left words go with which right words. It is null if the equation has no transducer.
    transducer: Lent<MataTransducer>,
}

/// The pieces of a noodle, from the start of the word to its end. They last until the next noodle.
#[repr(C)]
pub struct MataNoodle {
    pieces: *const MataPiece,
    len: usize,
}

/// A search for the noodles of a word equation, which `mata_noodlify` explains. Each call of
/// `mata_noodles_next` finds one more.
pub struct MataNoodles {
    search: Noodles,
    /// The handles of each piece so far, by the address of its automaton.
    handles: HashMap<*const Nfa, Handles>,
    current: Vec<MataPiece>,
}

struct Handles {
    /// Keeps the address from being used again.
    _piece: Piece,
    left: Shared<MataNfa>,
    right: Shared<MataNfa>,
    transducer: Shared<MataTransducer>,
}

impl Handles {
    fn new(piece: &Piece) -> Self {
        let left = Shared::of_trimmed(Nfa::clone(piece.nfa()));
        let (right, transducer) = match piece.transducer() {
            Some(pairs) => (
                Shared::of_trimmed(Nfa::clone(piece.right_nfa())),
                Shared::of_steps(pairs.clone()),
            ),
            None => (left.lend().share(), Shared::NULL),
        };
        Self {
            _piece: piece.clone(),
            left,
            right,
            transducer,
        }
    }
}

fn started(out: Out<Box<MataNoodles>>, search: impl FnOnce() -> Outcome<Noodles>) -> MataStatus {
    let boxed = |search: Noodles| {
        let search = search.with_reduction(Reduction::Simulation(Direction::Forward));
        Box::new(MataNoodles {
            search,
            handles: HashMap::new(),
            current: Vec::new(),
        })
    };
    call(|| put(out, || search().map(boxed)))
}

fn side<'a>(nfas: &'a Array<Lent<MataNfa>>, count: usize, name: &str) -> Outcome<Vec<&'a Nfa>> {
    nfas.items(count, name)?
        .iter()
        .map(|it| it.nfa(name))
        .collect()
}

/// Starts a search for the noodles of the word equation x1...xn = y1...ym, whose variables have the
/// languages in `left` and `right`. Both sides spell one word, and the boundaries between their
/// variables cut it into pieces. A noodle is one order of those boundaries, with a language for
/// each piece. Any choice of a word for each piece is a solution, and each solution comes from some
/// noodle.
///
/// With the optional `transducer`, the left side is its input and the right side its output. The
/// budget holds for the whole search.
#[unsafe(no_mangle)]
pub extern "C" fn mata_noodlify(
    left: Array<Lent<MataNfa>>,
    left_count: usize,
    right: Array<Lent<MataNfa>>,
    right_count: usize,
    transducer: Lent<MataTransducer>,
    budget: Option<&MataBudget>,
    out: Out<Box<MataNoodles>>,
) -> MataStatus {
    started(out, || {
        let (left, right) = (
            side(&left, left_count, "left")?,
            side(&right, right_count, "right")?,
        );
        if transducer.is_null() {
            return Ok(noodlify_like_libmata(&left, &right, limits(budget))?);
        }
        Ok((transducer.narrow()?).noodlify(&left, &right, limits(budget))?)
    })
}

fn segmented(nfa: &Nfa, separators: MataSpan) -> Outcome<Segmentation> {
    Segmentation::new(nfa, &separators.alphabet()?).map_err(invalid)
}

/// For each state, how many symbols of the alphabet `separators` a path to it reads, or `MATA_NONE`
/// if it is unreachable. It is an error if two paths to one state read different numbers of them.
#[unsafe(no_mangle)]
pub extern "C" fn mata_segment_depths(
    nfa: Lent<MataNfa>,
    separators: MataSpan,
    out: Out<MataList>,
) -> MataStatus {
    about(nfa, out, |nfa| {
        let segments = segmented(nfa, separators)?;
        Ok(or_none(
            nfa.states()
                .map(|it| segments.depth_of(it).map(|depth| depth as u32)),
        ))
    })
}

/// Like `mata_noodlify`, for an automaton in which transitions under `separators` mark the
/// boundaries. There is a noodle for each choice of such transitions that an accepting path can
/// take.
#[unsafe(no_mangle)]
pub extern "C" fn mata_noodlify_segments(
    nfa: Lent<MataNfa>,
    separators: MataSpan,
    budget: Option<&MataBudget>,
    out: Out<Box<MataNoodles>>,
) -> MataStatus {
    started(out, || {
        Ok(segmented(nfa.nfa("nfa")?, separators)?.noodles(limits(budget))?)
    })
}

/// The next noodle. After the last, the result has no pieces.
#[unsafe(no_mangle)]
pub extern "C" fn mata_noodles_next(
    noodles: Option<&mut MataNoodles>,
    out: Out<MataNoodle>,
) -> MataStatus {
    call(|| {
        let MataNoodles {
            search,
            handles,
            current,
        } = given(noodles, "noodles")?;
        put(out, || {
            let noodle = search.next().transpose()?;
            current.clear();
            current.extend(noodle.iter().flat_map(Noodle::pieces).map(|piece| {
                let handles = handles
                    .entry(ptr::from_ref(&**piece.nfa()))
                    .or_insert_with(|| Handles::new(piece));
                MataPiece {
                    left: piece.left(),
                    right: piece.right(),
                    left_nfa: handles.left.lend(),
                    right_nfa: handles.right.lend(),
                    transducer: handles.transducer.lend(),
                }
            }));
            Ok(MataNoodle {
                pieces: current.as_ptr(),
                len: current.len(),
            })
        })
    })
}

/// Frees a search. Null is ignored.
#[unsafe(no_mangle)]
pub extern "C" fn mata_noodles_free(noodles: Option<Box<MataNoodles>>) {
    drop(noodles);
}

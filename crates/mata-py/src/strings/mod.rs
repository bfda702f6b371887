//! What a string solver needs: lengths, noodles, stabilization and transducers.

mod images;
mod lengths;
mod noodles;
mod rewriting;
mod stabilization;
mod synchronous;
mod tape;
mod transducer;
mod transducer_output;
mod transitions;
mod words;

pub(crate) use noodles::{PyNoodle, PyPiece, PySegmentation, noodlify};
pub(crate) use stabilization::{PyStableCase, stabilize};
pub(crate) use tape::expect_nfa;
pub(crate) use transducer::PyTransducer;

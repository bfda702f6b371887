//! What a string solver needs: lengths, noodles and transducers.

mod lengths;
mod noodles;
mod tape;
mod transducer;
mod transducer_output;
mod transitions;

pub(crate) use noodles::{PyNoodle, PyPiece, PySegmentation, noodlify};
pub(crate) use tape::expect_nfa;
pub(crate) use transducer::PyTransducer;

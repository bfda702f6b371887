//! What a string solver needs: lengths, noodles and transducers.

mod lengths;
mod noodles;
mod transducer;
mod transducer_output;

pub(crate) use noodles::{PyNoodle, PyPiece, PySegmentation, noodlify};
pub(crate) use transducer::PyTransducer;

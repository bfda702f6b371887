//! Reading and writing files.

use std::path::Path;

use mata::{Alphabet, Automaton, Format, LegendKind, ReadOptions, Reader, Symbol, SymbolNames};

use crate::boundary::arrays::{Array, MataBytes, MataList, MataSpan, MataString, MataText};
use crate::boundary::handles::{Lent, Out, Shared, given, offer, put};
use crate::boundary::status::{MataStatus, Outcome, call, invalid};
use crate::budget::{MataBudget, limits};
use crate::nfa::{MataNfa, existing};

/// A file to read, in any format that the library knows.
#[repr(C)]
pub struct MataSource {
    /// Its path. With `has_text` it is only a name for messages, and is optional.
    path: MataString,
    /// Whether `text` is what the file holds.
    has_text: bool,
    text: MataBytes,
}

/// Automata that were read together, so that a symbol means the same in all of them.
pub struct MataAutomata {
    automata: Vec<Automaton>,
    warnings: String,
}

impl MataAutomata {
    fn at(&self, index: usize) -> Outcome<&Automaton> {
        let count = self.automata.len();
        let missing = || invalid(format_args!("there is no automaton {index} among {count}"));
        self.automata.get(index).ok_or_else(missing)
    }
}

fn about_one<T>(
    automata: Option<&MataAutomata>,
    index: usize,
    out: Out<T>,
    find: impl FnOnce(&Automaton) -> Outcome<T>,
) -> MataStatus {
    call(|| put(out, || find(given(automata, "automata")?.at(index)?)))
}

#[cfg(unix)]
fn path_of(path: &MataString) -> Outcome<&Path> {
    use std::os::unix::ffi::OsStrExt;
    Ok(std::ffi::OsStr::from_bytes(given(path.optional_bytes(), "path")?).as_ref())
}

#[cfg(not(unix))]
fn path_of(path: &MataString) -> Outcome<&Path> {
    path.text("path").map(Path::new)
}

/// Reads the automata of `count` files. Bit vectors and characters that no transition tells apart
/// become one symbol, called a minterm. Minterms are numbered from 0.
#[unsafe(no_mangle)]
pub extern "C" fn mata_read(
    sources: Array<MataSource>,
    count: usize,
    budget: Option<&MataBudget>,
    out: Out<Box<MataAutomata>>,
) -> MataStatus {
    let read = || {
        let mut reader = Reader::new(&ReadOptions::new(), limits(budget));
        for source in sources.items(count, "sources")? {
            if source.has_text {
                let name = String::from_utf8_lossy(source.path.optional_bytes().unwrap_or(b"text"));
                reader.add_bytes(&name, source.text.bytes("text")?)?;
            } else {
                reader.add_file(path_of(&source.path)?)?;
            }
        }
        let warnings = reader
            .warnings()
            .iter()
            .map(|it| format!("{it}\n"))
            .collect();
        let automata = reader.finish()?;
        Ok(Box::new(MataAutomata { automata, warnings }))
    };
    call(|| put(out, read))
}

/// Frees what `mata_read` gave. Null is ignored.
#[unsafe(no_mangle)]
pub extern "C" fn mata_automata_free(automata: Option<Box<MataAutomata>>) {
    drop(automata);
}

/// The number of automata. The optional `warnings` gets a line for each doubtful thing in the files.
#[unsafe(no_mangle)]
pub extern "C" fn mata_automata_count(
    automata: Option<&MataAutomata>,
    out: Out<usize>,
    warnings: Out<MataText>,
) -> MataStatus {
    call(|| {
        let automata = given(automata, "automata")?;
        put(out, || Ok(automata.automata.len()))?;
        offer(warnings, || automata.warnings.clone().into());
        Ok(())
    })
}

/// One of the automata.
#[unsafe(no_mangle)]
pub extern "C" fn mata_automata_nfa(
    automata: Option<&MataAutomata>,
    index: usize,
    out: Out<Shared<MataNfa>>,
) -> MataStatus {
    about_one(automata, index, out, |it| Ok(Shared::of(it.nfa().clone())))
}

/// One of the automata with code points for symbols. Its letters must be characters.
#[unsafe(no_mangle)]
pub extern "C" fn mata_automata_code_points(
    automata: Option<&MataAutomata>,
    index: usize,
    budget: Option<&MataBudget>,
    out: Out<Shared<MataNfa>>,
) -> MataStatus {
    about_one(automata, index, out, |it| {
        Ok(Shared::of(
            it.to_code_points(&ReadOptions::new(), limits(budget))?
                .into_nfa(),
        ))
    })
}

/// The alphabet of one of the automata.
#[unsafe(no_mangle)]
pub extern "C" fn mata_automata_alphabet(
    automata: Option<&MataAutomata>,
    index: usize,
    out: Out<MataList>,
) -> MataStatus {
    about_one(automata, index, out, |it| {
        Ok((&it.legend().alphabet()).into())
    })
}

/// What a symbol stands for: a name, a class of characters, or a formula over bits.
#[unsafe(no_mangle)]
pub extern "C" fn mata_automata_symbol_name(
    automata: Option<&MataAutomata>,
    index: usize,
    symbol: u32,
    budget: Option<&MataBudget>,
    out: Out<MataText>,
) -> MataStatus {
    about_one(automata, index, out, |it| {
        let (legend, symbol) = (it.legend(), Symbol::new(symbol));
        let name = match legend.names().and_then(|names| names.name(symbol)) {
            Some(name) => name.to_owned(),
            None if legend.kind() != LegendKind::Names && legend.alphabet().contains(symbol) => {
                legend.describe(&Alphabet::from_iter([symbol]), limits(budget))?
            }
            None if legend.other_letters() == Some(symbol) => "<other>".to_owned(),
            None => return Err(invalid(format_args!("there is no symbol {symbol}"))),
        };
        Ok(name.into())
    })
}

/// The name that a state has in its file.
#[unsafe(no_mangle)]
pub extern "C" fn mata_automata_state_name(
    automata: Option<&MataAutomata>,
    index: usize,
    state: u32,
    out: Out<MataText>,
) -> MataStatus {
    about_one(automata, index, out, |it| {
        Ok(it.state_name(existing(it.nfa(), state)?).into())
    })
}

/// The automaton as the text of a file. The optional `format` is "mata", which is the default, or
/// another that `mata convert --to` takes. If `symbols` is empty, symbols are written as numbers.
/// Otherwise it must list every symbol in use, and `symbols[i]` is written as `names[i]`.
#[unsafe(no_mangle)]
pub extern "C" fn mata_write(
    nfa: Lent<MataNfa>,
    format: MataString,
    symbols: MataSpan,
    names: Array<MataBytes>,
    budget: Option<&MataBudget>,
    out: Out<MataText>,
) -> MataStatus {
    let written = || {
        let (nfa, budget) = (nfa.nfa("nfa")?, limits(budget));
        let format = format.one_of("format", Format::ALL, Format::name)?;
        let symbols = symbols.items::<Symbol>("symbols")?;
        if symbols.is_empty() {
            return Ok(mata::to_text(&nfa.clone().into(), format, budget)?);
        }
        let unnamed = nfa
            .used_symbols()
            .difference(&symbols.iter().copied().collect());
        if let Some(symbol) = unnamed.iter().next() {
            return Err(invalid(format_args!("symbol {symbol} has no name")));
        }
        let (mut table, mut renaming) = (SymbolNames::new(), Vec::new());
        for (&symbol, name) in symbols.iter().zip(names.items(symbols.len(), "names")?) {
            renaming.push((symbol, table.intern(name.text("names")?)));
        }
        let renamed = mata::try_rename_symbols(nfa, renaming, budget)?;
        Ok(mata::to_text(
            &Automaton::new(renamed, table.into())?,
            format,
            budget,
        )?)
    };
    call(|| put(out, || written().map(|it| it.into_text().into())))
}

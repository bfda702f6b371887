//! The automata that a program runs on.

use std::borrow::Cow;
use std::path::Path;

use mata_core::{Alphabet, Budget, Nfa};
use mata_parse::{Automaton, Legend, ReadOptions, Reader, Warning, align};

use crate::Error;

/// The inputs of a program, in load order, over one alphabet.
///
/// ```
/// use mata::emp::Inputs;
/// use mata::{Budget, ReadOptions};
///
/// let automata = vec![
///     "@NFA-explicit\n%Initial p\n%Final q\np a q".parse()?,
///     "@NFA-explicit\n%Initial p\n%Final q\np b q".parse()?,
/// ];
/// let inputs = Inputs::from_automata(automata, &ReadOptions::new(), &Budget::new())?;
/// assert_eq!((inputs.nfas().len(), inputs.alphabet().len()), (2, 2));
/// # Ok::<(), mata::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Inputs {
    nfas: Vec<Nfa>,
    legend: Legend,
    alphabet: Alphabet,
    warnings: Vec<Warning>,
}

impl Inputs {
    /// Reads files together, so that they share one alphabet. Each automaton in a file is one
    /// input.
    ///
    /// ```
    /// use mata::emp::Inputs;
    /// use mata::{Budget, ReadOptions};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("two.mata");
    /// std::fs::write(&path, "@NFA-explicit\n%Initial p\n%Final q\np a q\n".repeat(2))?;
    /// let inputs = Inputs::from_files([path], &ReadOptions::new(), &Budget::new())?;
    /// assert_eq!(inputs.nfas().len(), 2);
    /// # Ok::<(), mata::Error>(())
    /// ```
    pub fn from_files(
        paths: impl IntoIterator<Item = impl AsRef<Path>>,
        options: &ReadOptions,
        budget: &Budget,
    ) -> Result<Self, Error> {
        let mut reader = Reader::new(options, budget);
        for path in paths {
            reader.add_file(path)?;
        }
        let warnings = reader.warnings().to_vec();
        let inputs = Self::from_automata(reader.finish()?, options, budget)?;
        Ok(Self { warnings, ..inputs })
    }

    /// Takes automata that are already read, and aligns their alphabets.
    pub fn from_automata(
        mut automata: Vec<Automaton>,
        options: &ReadOptions,
        budget: &Budget,
    ) -> Result<Self, Error> {
        let aligned = align(&Vec::from_iter(&automata), options, budget)?;
        let changed = aligned
            .into_iter()
            .enumerate()
            .filter_map(|(at, it)| match it {
                Cow::Owned(automaton) => Some((at, automaton)),
                Cow::Borrowed(_) => None,
            });
        for (at, automaton) in Vec::from_iter(changed) {
            automata[at] = automaton;
        }
        let legend = automata.first().map(|first| first.legend().clone());
        let legend = legend.unwrap_or_else(|| Alphabet::new().into());
        Ok(Self {
            nfas: automata.into_iter().map(Automaton::into_nfa).collect(),
            alphabet: legend.alphabet(),
            legend,
            warnings: Vec::new(),
        })
    }

    /// The automata.
    pub fn nfas(&self) -> &[Nfa] {
        &self.nfas
    }

    /// The automata, to replace by others over the same alphabet.
    pub fn nfas_mut(&mut self) -> &mut [Nfa] {
        &mut self.nfas
    }

    /// What their symbols stand for. [`Legend::spell`] turns a witness into letters.
    pub fn legend(&self) -> &Legend {
        &self.legend
    }

    /// What complements are relative to.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The warnings about the files.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

//! The sorts, and the functions of SMT-LIB's theories Core, Ints and Strings.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sort {
    Bool,
    Int,
    String,
    RegLan,
    /// Of another theory, or not known. It passes for any sort, and nothing is decided about it.
    Other,
}

impl Sort {
    pub(crate) fn fits(self, other: Self) -> bool {
        self == other || self == Self::Other || other == Self::Other
    }
}

pub(crate) struct Signature {
    /// The last is also the sort of any further arguments.
    pub(crate) parameters: &'static [Sort],
    pub(crate) least: usize,
    pub(crate) most: usize,
    pub(crate) result: Sort,
}

const MANY: usize = usize::MAX;

macro_rules! functions {
    ($($op:ident $name:literal $($alias:literal)*
        ($($parameter:ident)*) $least:literal to $most:tt -> $result:ident;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum Op {
            Variable,
            Text,
            Number,
            /// A function that has no meaning here. Its name is a variable, and the first argument.
            Unknown,
            /// The arguments of these three are their variables, and then the body.
            Forall,
            Exists,
            Macro,
            $($op,)*
        }

        impl Op {
            pub(crate) fn named(name: &[u8]) -> Option<Self> {
                match name {
                    $($name $(| $alias)* => Some(Self::$op),)*
                    _ => None,
                }
            }

            pub(crate) fn name(self) -> &'static str {
                let name: &[u8] = match self {
                    $(Self::$op => $name,)*
                    Self::Forall => b"forall",
                    Self::Exists => b"exists",
                    _ => b"",
                };
                str::from_utf8(name).unwrap_or_default()
            }

            pub(crate) fn signature(self) -> &'static Signature {
                match self {
                    $(Self::$op => &Signature {
                        parameters: &[$(Sort::$parameter),*],
                        least: $least,
                        most: $most,
                        result: Sort::$result,
                    },)*
                    _ => &Signature { parameters: &[Sort::Other], least: 0, most: MANY, result: Sort::Other },
                }
            }
        }
    };
}

// Each has its name in the standard, and then any older names and those of z3.
functions! {
    True b"true" () 0 to 0 -> Bool;
    False b"false" () 0 to 0 -> Bool;
    Not b"not" (Bool) 1 to 1 -> Bool;
    And b"and" (Bool) 1 to MANY -> Bool;
    Or b"or" (Bool) 1 to MANY -> Bool;
    Xor b"xor" (Bool) 2 to MANY -> Bool;
    Implies b"=>" b"implies" (Bool) 2 to MANY -> Bool;
    Equal b"=" b"iff" (Other) 2 to MANY -> Bool;
    Distinct b"distinct" (Other) 2 to MANY -> Bool;
    Ite b"ite" b"if" (Bool Other) 3 to 3 -> Other;

    Add b"+" (Int) 1 to MANY -> Int;
    Subtract b"-" (Int) 1 to MANY -> Int;
    Multiply b"*" (Int) 1 to MANY -> Int;
    Divide b"div" (Int) 2 to MANY -> Int;
    Modulo b"mod" (Int) 2 to 2 -> Int;
    Abs b"abs" (Int) 1 to 1 -> Int;
    AtMost b"<=" (Int) 2 to MANY -> Bool;
    Less b"<" (Int) 2 to MANY -> Bool;
    AtLeast b">=" (Int) 2 to MANY -> Bool;
    Greater b">" (Int) 2 to MANY -> Bool;

    Concat b"str.++" b"seq.++" (String) 1 to MANY -> String;
    Length b"str.len" b"seq.len" (String) 1 to 1 -> Int;
    TextLess b"str.<" (String) 2 to MANY -> Bool;
    TextAtMost b"str.<=" (String) 2 to MANY -> Bool;
    At b"str.at" b"seq.at" (String Int) 2 to 2 -> String;
    Substring b"str.substr" b"seq.extract" (String Int) 3 to 3 -> String;
    PrefixOf b"str.prefixof" b"seq.prefixof" (String) 2 to 2 -> Bool;
    SuffixOf b"str.suffixof" b"seq.suffixof" (String) 2 to 2 -> Bool;
    Contains b"str.contains" b"seq.contains" (String) 2 to 2 -> Bool;
    IndexOf b"str.indexof" b"seq.indexof" (String String Int) 2 to 3 -> Int;
    Replace b"str.replace" b"seq.replace" (String) 3 to 3 -> String;
    ReplaceAll b"str.replace_all" b"seq.replace_all" (String) 3 to 3 -> String;
    ReplaceRe b"str.replace_re" b"seq.replace_re" (String RegLan String) 3 to 3 -> String;
    ReplaceReAll b"str.replace_re_all" b"seq.replace_re_all" (String RegLan String) 3 to 3 -> String;
    IsDigit b"str.is_digit" (String) 1 to 1 -> Bool;
    ToCode b"str.to_code" (String) 1 to 1 -> Int;
    FromCode b"str.from_code" (Int) 1 to 1 -> String;
    ToInt b"str.to_int" b"str.to.int" b"str.to-int" (String) 1 to 1 -> Int;
    FromInt b"str.from_int" b"int.to.str" b"str.from-int" (Int) 1 to 1 -> String;
    InRe b"str.in_re" b"str.in.re" b"str.in-re" b"seq.in.re" (String RegLan) 2 to 2 -> Bool;

    ToRe b"str.to_re" b"str.to.re" b"str.to-re" b"seq.to.re" (String) 1 to 1 -> RegLan;
    Nothing b"re.none" b"re.nostr" b"re.empty" () 0 to 0 -> RegLan;
    All b"re.all" () 0 to 0 -> RegLan;
    AllChar b"re.allchar" () 0 to 0 -> RegLan;
    Range b"re.range" (String) 2 to 2 -> RegLan;
    Then b"re.++" (RegLan) 1 to MANY -> RegLan;
    Union b"re.union" (RegLan) 1 to MANY -> RegLan;
    Inter b"re.inter" (RegLan) 1 to MANY -> RegLan;
    Diff b"re.diff" (RegLan) 2 to MANY -> RegLan;
    Comp b"re.comp" b"re.complement" (RegLan) 1 to 1 -> RegLan;
    Star b"re.*" (RegLan) 1 to 1 -> RegLan;
    Plus b"re.+" (RegLan) 1 to 1 -> RegLan;
    Optional b"re.opt" (RegLan) 1 to 1 -> RegLan;
    // Its indices are kept as arguments, which is also how z3 can write them.
    Loop b"re.loop" (RegLan Int) 2 to 3 -> RegLan;
}

/// The functions that every logic has. A script may take any other name for its own.
pub(crate) const OF_CORE: &str = "true false not and or xor => = distinct ite";

impl Op {
    pub(crate) fn is_associative(self) -> bool {
        matches!(
            self,
            Self::And
                | Self::Or
                | Self::Add
                | Self::Concat
                | Self::Then
                | Self::Union
                | Self::Inter
        )
    }
}

//! All that a refactoring must know of a notation, and cannot see in the file.

use crate::analysis::parsers::Class;
use crate::formats::Reading;
use crate::formats::code::Host;
use crate::formats::operators::Operators;

#[derive(Debug)]
pub struct Notation {
    /// A reader's name, and how the dialect begins.
    key: (&'static str, &'static str),
    /// What a bare name may have beside letters and digits. The first joins its words.
    pub name_marks: &'static str,
    is_ascii: bool,
    ignores_case: bool,
    /// How a name shows that it is a token's, if it does.
    token_case: Option<TokenCase>,
    /// Whether an imported file has names of its own, which an import can give others.
    pub has_modules: bool,
    /// The names with a meaning of their own, such as the one that the tool starts from.
    reserved: &'static [&'static str],
    /// What begins the name of a rule that leaves no node in a tree.
    pub hiding_mark: Option<char>,
    /// The kind of code in its actions.
    pub host: Option<Host>,
    /// The parsers whose conflicts its users mind, where there is no model of its own tool.
    pub classes: &'static [Class],
    /// Between two alternatives, between two symbols, and for nothing.
    pub bar: &'static str,
    pub gap: &'static str,
    pub empty: &'static str,
    pub operators: Option<&'static Operators>,
    /// Whether many of its files use no operators, and are not to be given any unasked.
    pub has_optional_operators: bool,
    pub left_recursion: Tolerance,
    /// Whether a label on one alternative of a rule calls for one on each.
    pub labels_all_or_none: bool,
    /// Whether a name without rules derives nothing, and is not just defined somewhere else.
    pub is_whole: bool,
    /// Otherwise its tools are told where to start, and gramlab guesses.
    pub starts_at_first_rule: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum TokenCase {
    FirstLetter,
    AllLetters,
}

/// What a notation's tools make of left recursion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tolerance {
    Any,
    /// Many of them loop on it.
    Unwelcome,
    /// Only `a : a x`.
    Direct,
    Refused,
}

const USUAL: Notation = Notation {
    key: ("", ""),
    name_marks: "_-",
    is_ascii: false,
    ignores_case: false,
    token_case: None,
    has_modules: false,
    reserved: &[],
    hiding_mark: None,
    host: None,
    classes: &[Class::Ll1, Class::Lalr1],
    bar: "|",
    gap: " ",
    empty: "\"\"",
    operators: Some(&Operators::POSTFIX),
    has_optional_operators: false,
    left_recursion: Tolerance::Any,
    labels_all_or_none: false,
    is_whole: false,
    starts_at_first_rule: false,
};

const BNF: Notation = Notation {
    key: ("bnf", ""),
    operators: Some(&Operators::BRACES),
    has_optional_operators: true,
    ..USUAL
};

/// The first row that fits counts.
const NOTATIONS: &[Notation] = &[
    Notation {
        key: ("plain", ""),
        name_marks: "_-'",
        empty: "ε",
        has_optional_operators: true,
        is_whole: true,
        starts_at_first_rule: true,
        ..USUAL
    },
    Notation {
        key: ("nltk", ""),
        empty: "",
        operators: None,
        is_whole: true,
        starts_at_first_rule: true,
        ..USUAL
    },
    Notation {
        key: ("bison", ""),
        name_marks: "_-.",
        is_ascii: true,
        reserved: &["error", "YYEOF", "YYUNDEF", "YYerror"],
        host: Some(Host::Bison),
        empty: "%empty",
        operators: None,
        is_whole: true,
        starts_at_first_rule: true,
        ..USUAL
    },
    Notation {
        key: ("antlr", ""),
        name_marks: "_",
        token_case: Some(TokenCase::FirstLetter),
        reserved: &["EOF", "HIDDEN", "SKIP", "MORE", "DEFAULT_MODE", "DEFAULT_TOKEN_CHANNEL"],
        host: Some(Host::Antlr),
        classes: &[],
        empty: "",
        left_recursion: Tolerance::Direct,
        labels_all_or_none: true,
        ..USUAL
    },
    Notation {
        key: ("lark", ""),
        name_marks: "_",
        is_ascii: true,
        token_case: Some(TokenCase::AllLetters),
        has_modules: true,
        reserved: &["start"],
        hiding_mark: Some('_'),
        classes: &[Class::Lalr1],
        empty: "",
        ..USUAL
    },
    Notation {
        key: ("abnf", ""),
        name_marks: "-",
        is_ascii: true,
        ignores_case: true,
        bar: "/",
        operators: Some(&Operators::PREFIX),
        left_recursion: Tolerance::Unwelcome,
        ..USUAL
    },
    Notation {
        key: ("gbnf", ""),
        name_marks: "-",
        is_ascii: true,
        reserved: &["root"],
        classes: &[],
        left_recursion: Tolerance::Refused,
        ..USUAL
    },
    Notation { key: ("ebnf", "W3C"), ..USUAL },
    Notation {
        key: ("ebnf", "ISO"),
        name_marks: " _-",
        gap: ", ",
        empty: "",
        operators: Some(&Operators::BRACES),
        ..USUAL
    },
    Notation { key: ("ebnf", ""), operators: Some(&Operators::BRACES), ..USUAL },
    Notation { key: ("bnf", "BNF of the SQL"), operators: Some(&Operators::DOTS), ..BNF },
    Notation { key: ("bnf", "BNF with bare"), empty: "ε", ..BNF },
    BNF,
];

impl Notation {
    /// Absent for the formats that only programs write.
    pub fn of(reading: &Reading) -> Option<&'static Self> {
        let fits = |(format, dialect)| {
            reading.reader.name == format && reading.dialect.starts_with(dialect)
        };
        NOTATIONS.iter().find(|notation| fits(notation.key))
    }

    pub fn hides(&self, name: &str) -> bool {
        self.hiding_mark.is_some_and(|mark| name.starts_with(mark))
    }

    pub fn is_reserved(&self, name: &str) -> bool {
        self.reserved.contains(&name)
    }

    /// Whether `name` is a token's, where its case says so.
    pub fn is_token_by_case(&self, name: &str) -> Option<bool> {
        self.token_case.map(|_| name.trim_start_matches('_').starts_with(char::is_uppercase))
    }

    pub fn has_right_case(&self, name: &str, is_token: bool) -> bool {
        let is_mixed = name.contains(char::is_uppercase) && name.contains(char::is_lowercase);
        self.is_token_by_case(name).is_none_or(|said| said == is_token)
            && !(is_mixed && self.token_case == Some(TokenCase::AllLetters))
    }

    pub fn is_same_name(&self, one: &str, other: &str) -> bool {
        one == other || (self.ignores_case && one.eq_ignore_ascii_case(other))
    }

    /// Whether `name` can be written without brackets.
    pub fn is_bare_name(&self, name: &str) -> bool {
        let is_part = |c: char| c.is_alphanumeric() || self.name_marks.contains(c);
        name.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && name.chars().all(is_part)
            && (name.is_ascii() || !self.is_ascii)
    }
}

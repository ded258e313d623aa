//! Notations that gramlab does not read. Some would pass for one that it does, and be misread.

use super::{Likeness, antlr, plain};
use crate::source::Diagnostic;
use crate::text::{Span, is_word_char};

/// Bytes in which a notation must show its marks.
const SAMPLE_BYTES: usize = 64 << 10;

struct Foreign {
    /// Follows "this is".
    name: &'static str,
    cause: &'static str,
    extensions: &'static [&'static str],
    has_marks: Recognise,
}

type Recognise = fn(&Sample<'_>) -> bool;

const fn unread(name: &'static str, extensions: &'static [&str], has_marks: Recognise) -> Foreign {
    Foreign { name, cause: "a notation that gramlab does not read", extensions, has_marks }
}

const fn peg(name: &'static str, extensions: &'static [&str], has_marks: Recognise) -> Foreign {
    let cause = "whose ordered choice is not the choice of a context-free grammar";
    Foreign { name, cause, extensions, has_marks }
}

/// Those with the surest marks come first.
const NOTATIONS: [Foreign; 11] = [
    unread("a Racc grammar", &["racc", "ry"], racc),
    peg("a pest grammar, a PEG", &["pest"], pest),
    peg("a PEG.js or Peggy grammar", &["pegjs", "peggy"], peg_js),
    peg(
        "a parsing expression grammar (PEG)",
        &["peg", "leg", "ohm", "treetop", "tatsu"],
        other_peg,
    ),
    unread("a nearley grammar", &["ne"], nearley),
    unread("a tree-sitter grammar", &[], tree_sitter),
    unread("a Lemon grammar", &["lemon"], lemon),
    unread("a CUP grammar", &["cup"], cup),
    unread("a Happy grammar", &["ly"], happy),
    unread("a LALRPOP grammar", &["lalrpop"], lalrpop),
    unread("a Menhir or ocamlyacc grammar", &["mly", "vy"], menhir),
];

/// The one error for a text in such a notation.
pub fn refusal(text: &str, extension: &str) -> Option<Diagnostic> {
    let is_named =
        |it: &&Foreign| it.extensions.iter().any(|it| it.eq_ignore_ascii_case(extension));
    let by_marks = || {
        // ANTLR's own grammars of these notations hold all their marks.
        if (antlr::READER.likeness)(text) == Likeness::Certain {
            return None;
        }
        let beginning = quotes_as_words(&text[..text.floor_char_boundary(SAMPLE_BYTES)]);
        let sample = Sample::of(&beginning, text, extension);
        NOTATIONS.iter().find(|notation| (notation.has_marks)(&sample))
    };
    let Foreign { name, cause, .. } = NOTATIONS.iter().find(is_named).or_else(by_marks)?;
    Some(Diagnostic::error(Span::default(), format!("this is {name}, {cause}")))
}

/// Puts `_` for each space in quotes, so that no part of a terminal passes for a mark.
fn quotes_as_words(text: &str) -> String {
    let mut joined = String::with_capacity(text.len());
    for mut rest in text.split_inclusive('\n') {
        while !rest.is_empty() {
            let quoted = rest.starts_with(['\'', '"']).then(|| plain::quoted_length(rest));
            if let Some(length) = quoted.flatten() {
                joined.push_str(&rest[..length].replace(' ', "_"));
                rest = &rest[length..];
            }
            let next_word = rest.find(' ').map_or(rest.len(), |space| space + 1);
            joined.push_str(&rest[..next_word]);
            rest = &rest[next_word..];
        }
    }
    joined
}

struct Sample<'t> {
    text: &'t str,
    extension: &'t str,
    /// Trimmed, and neither blank nor comments.
    lines: Vec<&'t str>,
    /// What follows the name, on each line that begins with one.
    after_names: Vec<&'t str>,
    /// Whether a line begins with yacc's `%%`.
    has_sections: bool,
}

impl<'t> Sample<'t> {
    /// `text` is the beginning of `whole`.
    fn of(text: &'t str, whole: &str, extension: &'t str) -> Self {
        let is_comment =
            |line: &str| ["#", "//", "/*", "*", ";"].iter().any(|it| line.starts_with(it));
        let mut lines: Vec<_> = text.lines().map(str::trim).collect();
        lines.retain(|line| !line.is_empty() && !is_comment(line));
        let named =
            lines.iter().filter(|line| line.starts_with(|c: char| c.is_alphabetic() || c == '_'));
        let after_names =
            named.map(|line| line.trim_start_matches(is_word_char).trim_start()).collect();
        let has_sections = whole.starts_with("%%") || whole.contains("\n%%");
        Self { text, extension, lines, after_names, has_sections }
    }

    fn has_line(&self, beginnings: &[&str]) -> bool {
        self.lines.iter().any(|line| beginnings.iter().any(|it| line.starts_with(it)))
    }

    /// The right sides that follow a name and `sign` on one line.
    fn bodies(&self, sign: &str) -> impl Iterator<Item = &'t str> {
        self.after_names.iter().filter_map(move |rest| Some(rest.strip_prefix(sign)?.trim_start()))
    }

    /// Whether most rules are defined with one of `signs`.
    fn defines_with(&self, signs: &[&str]) -> bool {
        let count =
            |signs: &[&str]| signs.iter().map(|sign| self.bodies(sign).count()).sum::<usize>();
        !self.has_sections && count(signs) * 2 > count(&["=", "<-", "←", "->", "→", ":"])
    }
}

fn pest(sample: &Sample<'_>) -> bool {
    let is_braced =
        |body: &str| body.trim_start_matches(['_', '@', '$', '!', ' ']).starts_with('{');
    let has_modifier = sample.bodies("=").any(|body| is_braced(body) && !body.starts_with('{'));
    let is_ended =
        sample.bodies("=").any(|body| body.ends_with(['.', ';']) && !body.contains("//"));
    sample.defines_with(&["="])
        && !is_ended
        && sample.bodies("=").all(|body| is_braced(body) || body.is_empty())
        && (has_modifier || sample.text.contains(" ~ "))
}

fn peg_js(sample: &Sample<'_>) -> bool {
    let returns = sample.lines.iter().any(|line| {
        line.contains("{ return ") || line.contains("{return ") || line.starts_with("return ")
    });
    let has_labels = |body: &str| {
        let mut labels = body.split(' ').filter_map(|word| word.split_once(':'));
        labels.any(|(label, item)| {
            !label.is_empty() && label.chars().all(is_word_char) && !item.is_empty()
        })
    };
    let wrapped = sample.lines.iter().filter_map(|line| line.strip_prefix("= "));
    let is_labelled = sample.bodies("=").chain(wrapped).any(has_labels);
    !sample.has_sections && returns && is_labelled && !sample.text.contains("::=")
}

fn other_peg(sample: &Sample<'_>) -> bool {
    if sample.has_sections {
        return sample.has_line(&["@@grammar"]);
    }
    let has_slashes =
        sample.lines.iter().any(|line| line.starts_with("/ ") || line.contains(" / "));
    let has_bars = sample.lines.iter().any(|line| line.starts_with("| ") || line.contains(" | "));
    let is_ordered = has_slashes && !has_bars;
    // ABNF has slashes too, but its repeats come before their items.
    let repeats_class = || {
        sample.lines.iter().any(|line| {
            ["9]+", "9]*", "z]+", "z]*", "Z]+", "Z]*", "_]*"].iter().any(|end| line.contains(end))
        })
    };
    let has_arrows = sample.defines_with(&["<-", "←"]);
    let has_equals = sample.defines_with(&["="]) || sample.has_line(&["= "]);
    // Python's own notation gives each rule a type.
    let typed = sample.bodies("[").filter(|rest| rest.contains("]:") || rest.contains("] (memo):"));
    (has_arrows && (has_slashes || !has_bars && sample.text.contains(['\'', '"', '['])))
        || (has_equals && is_ordered && repeats_class())
        || typed.count() > 2
        || sample.has_line(&["@@grammar"])
}

fn nearley(sample: &Sample<'_>) -> bool {
    let is_code = |after: &str| {
        let code = after.split("%}").next().unwrap_or_default();
        code.trim() == "id" || code.contains("=>") || code.contains("function")
    };
    let has_operator = |body: &str| {
        let repeated = body.split(' ').filter_map(|word| word.strip_suffix(['+', '*', '?']));
        repeated.filter_map(|word| word.strip_suffix(':')).any(|item| item.len() > 2)
    };
    let has_code = sample.text.contains("->") && sample.text.split(" {%").skip(1).any(is_code);
    sample.has_line(&["@builtin \"", "@{%", "@preprocessor ", "@include \""])
        || (!sample.has_sections && (has_code || sample.bodies("->").any(has_operator)))
}

fn tree_sitter(sample: &Sample<'_>) -> bool {
    let has_rule_table = |key: &str| {
        let mut afters = sample.text.split(key).skip(1);
        afters.any(|after| after.trim_start_matches([':', ' ', '\n', '\t']).starts_with('{'))
    };
    let is_json = sample.text.trim_start().starts_with('{') && sample.text.contains("\"type\"");
    let is_script =
        ["= grammar(", "default grammar("].iter().any(|call| sample.text.contains(call));
    (is_json && has_rule_table("\"rules\"")) || (is_script && !sample.has_sections)
}

fn lemon(sample: &Sample<'_>) -> bool {
    const DIRECTIVES: [&str; 6] = [
        "%token_type",
        "%token_prefix",
        "%extra_argument",
        "%syntax_error",
        "%start_symbol",
        "%include",
    ];
    let has_aliases = sample.bodies("(").any(|rest| rest.contains(") ::="));
    let is_yacc_named = ["y", "yy"].contains(&sample.extension);
    let has_stops = sample.bodies("::=").any(|body| body.ends_with('.') || body.contains(". {"));
    !sample.has_sections
        && sample.text.contains("::=")
        && (sample.has_line(&DIRECTIVES) || has_aliases || (is_yacc_named && has_stops))
}

fn racc(sample: &Sample<'_>) -> bool {
    let opens_rules = |line: &&str| *line == "rule" || line.starts_with("rule #");
    !sample.has_sections && sample.has_line(&["class "]) && sample.lines.iter().any(opens_rules)
}

fn cup(sample: &Sample<'_>) -> bool {
    let declares = |word: &str| {
        let mut declared = sample.lines.iter().filter_map(|line| line.strip_prefix(word));
        declared.any(|rest| {
            rest.starts_with([' ', '\t']) && !rest.contains(['=', ':', '→']) && !rest.contains("->")
        })
    };
    declares("terminal") && (declares("non terminal") || declares("nonterminal"))
}

fn happy(sample: &Sample<'_>) -> bool {
    sample.has_line(&["%tokentype", "> %tokentype"])
}

fn lalrpop(sample: &Sample<'_>) -> bool {
    sample.has_line(&["grammar;", "grammar<", "grammar("]) && !sample.has_sections
}

fn menhir(sample: &Sample<'_>) -> bool {
    let opens_module = |line: &&str| {
        let line = line.trim_start_matches(['%', '{', ' ']);
        line.strip_prefix("open ").is_some_and(|module| module.starts_with(char::is_uppercase))
    };
    let mut declarations = sample.lines.iter().take_while(|line| !line.starts_with("%%"));
    let is_comment = |line: &&str| line.starts_with("(* ") && line.ends_with("*)");
    sample.has_sections
        && (sample.has_line(&["%start <", "%start<", "%inline ", "%public "])
            || declarations.any(|line| opens_module(line) || is_comment(line)))
}

#[cfg(test)]
mod tests {
    use crate::formats::testing::Opened;

    #[test]
    fn each_is_refused_in_one_line_that_names_it() {
        let samples = [
            ("pest", "num = @{ ASCII_DIGIT+ }\nsum = { num ~ (\"+\" ~ num)* }"),
            ("PEG.js", "sum\n  = l:num \"+\" r:sum { return l + r; }\n  / num\nnum = [0-9]+"),
            ("(PEG)", "Sum <- Num '+' Sum / Num\nNum <- [0-9]+"),
            ("(PEG)", "sum = num \"+\" sum / num\nnum = [0-9]+"),
            ("nearley", "list -> item \"and so on\":*"),
            ("nearley", "sum -> num \"+\" sum {% d => d[0] + d[2] %}\n | num {% id %}"),
            (
                "tree-sitter",
                "module.exports = grammar({\n name: 'g',\n rules: { top: $ => 'a' } });",
            ),
            ("tree-sitter", r#"{"name": "g", "rules": {"top": {"type": "STRING", "value": "a"}}}"#),
            ("Lemon", "%left PLUS.\nsum(A) ::= sum(B) PLUS NUM(C). { A = B + C; }"),
            ("Racc", "class Calc\nrule\n  sum: sum '+' NUM { result += val[2] } | NUM\nend"),
            ("CUP", "terminal PLUS, NUM;\nnon terminal sum;\nsum ::= sum PLUS NUM | NUM;"),
            ("Happy", "%name calc\n%tokentype { Token }\n%%\nSum : Sum '+' num { Plus $1 $3 }"),
            ("LALRPOP", "grammar;\npub Sum: i32 = { <l:Sum> \"+\" <r:Num> => l + r, Num };"),
            ("Menhir", "%token <int> NUM\n%start <int> sum\n%%\nsum: n = NUM { n }"),
            ("ocamlyacc", "%{ open Syntax %}\n%token A B\n%%\nmain: A { f x' } | B { g y' } ;"),
        ];
        for (name, text) in samples {
            let found = &Opened::detected(text).reading.diagnostics;
            assert!(
                found.len() == 1 && found[0].is_error() && found[0].message.contains(name),
                "{text}\n{found:?}"
            );
        }
    }

    #[test]
    fn their_words_in_a_grammar_that_is_read_are_no_marks() {
        let texts = [
            "list = { item } .\nitem = { \"a\" } \" ~ \" .",
            "tag -> {% name %} | text",
            "file -> name 'exports = grammar(' rules",
            "item -> 'one word:+ or more' | \"it's {% id %}\"",
            "stmt -> x <- e\ne -> e / t | t",
            "sum = num *(\"+\" num) / \"{ return \"\nnum = 1*DIGIT",
            "terminal -> a\nnonterminal -> b",
            "rule ::= name '::=' body .\nclass ::= '[' rule ']' .",
            "%{\n(* handler)(x);\n%}\n%%\ns : 'a' { return f(x); } ;",
        ];
        for text in texts {
            Opened::detected(text).loaded();
        }
    }
}

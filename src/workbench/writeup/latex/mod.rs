//! A write-up as a handout, which pdfLaTeX takes with only the packages of a basic installation.

mod escaping;
mod symbols;

use unicode_width::UnicodeWidthStr;

use super::blocks::{self, Block};
use crate::course::working::{Math, Reasons, RuleChange, RuleList};
use crate::passes::{Run, Status};
use crate::text::printable;
use escaping::escaped;
use symbols::Typesetter;

const PREAMBLE: &str = include_str!("preamble.tex");

/// Characters in the longest left side that the others line up with.
const WIDEST_LABEL: usize = 16;
/// Characters in the longest changed rules that TeX is asked to measure, which it can do
/// only up to some metres.
const WIDEST_CHANGE: usize = 150;

pub fn write(name: &str, run: &Run) -> String {
    let typesetter = Typesetter::of(run.output());
    let (opening, name) = (blocks::title_opening(run), escaped(&printable(name)));
    let mut out = format!("{PREAMBLE}\n\\begin{{document}}\n\n");
    out += &format!("\\section*{{{opening}\\texttt{{{name}}}}}\n");
    for block in blocks::whole(run) {
        out.push('\n');
        out += &written(&block, &typesetter);
    }
    out + "\n\\end{document}\n"
}

fn written(block: &Block, typesetter: &Typesetter<'_>) -> String {
    match block {
        Block::Heading(text) => format!("\\step{{{text}}}\n"),
        Block::Paragraph(phrase) => format!("{}\n", typesetter.phrase(phrase)),
        Block::Lines(lines) => {
            list("", lines.iter().map(|line| (String::new(), typesetter.phrase(line))))
        }
        Block::Rules(rules) => rule_list(rules, typesetter),
        Block::Reasons(reasons) => changes(reasons, typesetter),
        Block::Checklist(claims) => {
            let mark = |status| match status {
                Status::Holds => r"$\checkmark$",
                Status::Fails => r"$\times$",
                Status::Open => r"$\circ$",
            };
            let items = claims.iter();
            list("$+$", items.map(|(status, it)| (mark(*status).to_owned(), typesetter.phrase(it))))
        }
    }
}

/// Rules with their arrows under each other.
fn rule_list(rules: &RuleList, typesetter: &Typesetter<'_>) -> String {
    let label = |lhs| format!("${} \\to$", typesetter.math(&Math::symbol(lhs)));
    let width = |lhs| typesetter.grammar.name(lhs).width();
    let sides = rules.groups.iter().map(|group| group.lhs);
    let widest = sides.filter(|&lhs| width(lhs) <= WIDEST_LABEL).max_by_key(|&lhs| width(lhs));
    let items = rules.groups.iter();
    let items =
        items.map(|group| (label(group.lhs), format!("${}$", typesetter.math(&group.sides))));
    list(&widest.map(label).unwrap_or_default(), items)
}

fn changes(reasons: &Reasons, typesetter: &Typesetter<'_>) -> String {
    let items = reasons.alterations.iter().map(|alteration| {
        let sign = match alteration.change {
            RuleChange::Removed => "$-$",
            RuleChange::Added => "$+$",
        };
        let rules = alteration.rules.formula();
        let is_short = rules.text(typesetter.grammar).width() <= WIDEST_CHANGE;
        let command = if is_short { "change" } else { "longchange" };
        let (rules, why) = (typesetter.math(&rules), typesetter.phrase(&alteration.why));
        (sign.to_owned(), format!("\\{command}{{${rules}$}}{{{why}}}"))
    });
    list("$+$", items)
}

/// Each item has a label, and `widest` sets the room for them.
fn list(widest: &str, items: impl Iterator<Item = (String, String)>) -> String {
    let mut out = format!("\\begin{{rows}}{{{widest}}}\n");
    for (label, text) in items {
        out += &format!("\\item[{{{label}}}] {text}\n");
    }
    out + "\\end{rows}\n"
}

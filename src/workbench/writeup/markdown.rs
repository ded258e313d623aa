//! A write-up as GitHub-flavoured Markdown.
//!
//! A user's text is always code. Escapes would not do: an address such as `a@x.com` becomes a
//! link even with them.

use super::blocks::{self, Block};
use crate::course::working::{Phrase, PhrasePart, RuleChange};
use crate::grammar::Grammar;
use crate::passes::{Run, Status};
use crate::text::printable;

pub fn write(name: &str, run: &Run) -> String {
    let mut out = format!("# {}{}\n", blocks::title_opening(run), code(&printable(name)));
    for block in blocks::whole(run) {
        out.push('\n');
        for line in lines(&block, run.output()) {
            out += &line;
            out.push('\n');
        }
    }
    out
}

fn lines(block: &Block, grammar: &Grammar) -> Vec<String> {
    let mut lines = Vec::new();
    match block {
        Block::Heading(text) => lines.push(format!("## {text}")),
        Block::Paragraph(phrase) => lines.push(inline(phrase, grammar)),
        Block::Lines(phrases) => {
            for phrase in phrases {
                // A bullet of its own keeps this list apart from the changes that follow.
                lines.push(format!("* {}", inline(phrase, grammar)));
            }
        }
        Block::Rules(rules) => {
            for group in &rules.groups {
                // Indented code has no closing mark for a name to imitate.
                lines.push(format!("    {}", group.formula().text(grammar)));
            }
        }
        Block::Reasons(reasons) => {
            for alteration in &reasons.alterations {
                let verb = match alteration.change {
                    RuleChange::Removed => "Remove",
                    RuleChange::Added => "Add",
                };
                let rules = code(&alteration.rules.formula().text(grammar));
                lines.push(format!("- {verb} {rules}: {}.", inline(&alteration.why, grammar)));
            }
        }
        Block::Checklist(claims) => {
            for (status, claim) in claims {
                let mark = if *status == Status::Holds { 'x' } else { ' ' };
                lines.push(format!("- [{mark}] {}", inline(claim, grammar)));
            }
        }
    }
    lines
}

fn inline(phrase: &Phrase, grammar: &Grammar) -> String {
    let written = |piece: &PhrasePart| match piece {
        PhrasePart::Words(words) => words.clone(),
        PhrasePart::Math(formula) => code(&formula.text(grammar)),
    };
    phrase.0.iter().map(written).collect()
}

/// A code span, fenced by more backticks than `text` has in a row.
fn code(text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest + 1);
    let padding = if longest > 0 { " " } else { "" };
    format!("{fence}{padding}{text}{padding}{fence}")
}

#[cfg(test)]
mod tests {
    use super::code;

    #[test]
    fn names_stay_text() {
        assert_eq!(code("www.x.com <b> *x*"), "`www.x.com <b> *x*`");
        assert_eq!(code("`a``"), "``` `a`` ```");
    }
}

//! The working as lines with a tone, for a pane or a plain text file.

use unicode_width::UnicodeWidthStr;

use super::blocks::{self, Block};
use crate::course::working::{Atom, Math, RuleChange, Sign};
use crate::grammar::Grammar;
use crate::limits::{Budget, Stopped};
use crate::passes::{Run, Status};
use crate::workbench::analysis::{Page, Tone};

/// Columns of a right side that goes to the next line whole.
const LONGEST_UNBROKEN: usize = 32;

/// The working of one `step` of `run`, from 0, or else of the whole run.
pub fn working_page(
    run: &Run,
    step: Option<usize>,
    width: usize,
    budget: &Budget,
) -> Result<Page, Stopped> {
    let mut page = Page::of_width(width);
    for block in blocks::of(run, step, budget)? {
        write_block(&mut page, &block, run.output());
    }
    Ok(page)
}

fn write_block(page: &mut Page, block: &Block, grammar: &Grammar) {
    match block {
        Block::Heading(text) => page.heading(text),
        Block::Paragraph(phrase) => {
            set_apart(page);
            page.prose(Tone::Plain, &phrase.text(grammar));
        }
        Block::Lines(lines) => {
            for line in lines {
                page.list(Tone::Plain, "  ", line.text(grammar).split(' '));
            }
        }
        Block::Rules(rules) => {
            for group in &rules.groups {
                let label = format!("  {} -> ", Math::symbol(group.lhs).text(grammar));
                page.list(Tone::Plain, &label, unbroken(&group.sides, grammar));
            }
        }
        Block::Reasons(reasons) => {
            set_apart(page);
            for alteration in &reasons.alterations {
                let (tone, sign) = match alteration.change {
                    RuleChange::Removed => (Tone::Bad, "- "),
                    RuleChange::Added => (Tone::Good, "+ "),
                };
                page.list(tone, sign, unbroken(&alteration.rules.formula(), grammar));
                page.list(Tone::Faint, "    ", alteration.why.text(grammar).split(' '));
            }
        }
        Block::Checklist(lines) => {
            for (status, claim) in lines {
                let (tone, mark) = match status {
                    Status::Holds => (Tone::Good, "✓ "),
                    Status::Fails => (Tone::Bad, "✗ "),
                    Status::Open => (Tone::Plain, "· "),
                };
                page.list(tone, mark, claim.text(grammar).split(' '));
            }
        }
    }
}

/// The parts of `rules` to keep on one line: each right side with its bar, unless it is long.
fn unbroken(rules: &Math, grammar: &Grammar) -> Vec<String> {
    let mut parts = Vec::new();
    for atoms in rules.0.chunk_by(|_, &next| next != Atom::Sign(Sign::Bar)) {
        let side: String = atoms.iter().map(|atom| atom.text(grammar)).collect();
        let side = side.trim_start();
        if side.width() <= LONGEST_UNBROKEN {
            parts.push(side.to_owned());
        } else {
            parts.extend(side.split(' ').map(str::to_owned));
        }
    }
    parts
}

/// A blank line, except under a heading.
fn set_apart(page: &mut Page) {
    if page.lines.last().is_some_and(|line| line.tone != Tone::Heading) {
        page.gap();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::passes::{RuleLimit, SIMPLIFY};
    use crate::testing::grammar;

    fn lines(text: &str, step: Option<usize>) -> Vec<(Tone, String)> {
        let run = Run::of(&grammar(text), SIMPLIFY, &RuleLimit::default()).unwrap();
        let page = working_page(&run, step, 100, &Budget::unlimited()).unwrap();
        page.lines.into_iter().map(|line| (line.tone, line.text)).collect()
    }

    #[test]
    fn one_step_has_its_set_its_changes_and_its_grammar() {
        let expected = [
            (Tone::Plain, "  Round 1: A by A -> ε."),
            (Tone::Plain, "  Round 2 adds nothing. Nullable: {A}."),
            (Tone::Plain, ""),
            (Tone::Good, "+ S' -> S"),
            (Tone::Faint, "    a new start symbol"),
            (Tone::Good, "+ S -> b"),
            (Tone::Faint, "    S -> A b, leaving out nullable A"),
            (Tone::Bad, "- A -> ε"),
            (Tone::Faint, "    an empty rule"),
            (Tone::Plain, ""),
            (Tone::Plain, "This gives 4 rules, with the start symbol S':"),
            (Tone::Plain, "  S' -> S"),
            (Tone::Plain, "  S -> A b | b"),
            (Tone::Plain, "  A -> a"),
        ];
        let found = lines("S -> A b\nA -> a | ε", Some(0));
        assert_eq!(found[0], (Tone::Heading, "Step 1: Remove empty rules".to_owned()));
        assert_eq!(found[2..], expected.map(|(tone, text)| (tone, text.to_owned())));
    }

    #[test]
    fn a_page_stops_growing_with_its_grammar() {
        let chain = |length: usize| {
            let links: String = (0..length).map(|n| format!("A{n} -> a A{}\n", n + 1)).collect();
            lines(&format!("{links}A{length} -> ε"), Some(0)).len()
        };
        assert_eq!(chain(3_000), chain(9_000));
    }
}

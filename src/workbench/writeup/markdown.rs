//! A write-up as GitHub-flavoured Markdown.

use super::Block;
use crate::passes::Status;
use crate::text::printable;
use crate::workbench::Side;

pub(super) fn write(blocks: &[Block]) -> String {
    let written = blocks.iter().map(|block| match block {
        Block::Title(text) => format!("# {}\n", escaped(text)),
        Block::Heading(text) => format!("## {}\n", escaped(text)),
        Block::Paragraph(text) => format!("{}\n", escaped(text)),
        // Indented code has no closing mark for a name to imitate.
        Block::Rules(rules) => rules.iter().map(|rule| format!("    {rule}\n")).collect(),
        Block::Changes(changes) => {
            let row = |(side, rule, why): &(Side, String, String)| {
                format!(
                    "| {} | {} | {} |\n",
                    if *side == Side::Before { "−" } else { "+" },
                    escaped(rule),
                    escaped(why)
                )
            };
            "| | rule | why |\n| --- | --- | --- |\n".to_owned()
                + &changes.iter().map(row).collect::<String>()
        }
        Block::Checklist(lines) => {
            let mark = |status| if status == Status::Holds { "x" } else { " " };
            lines
                .iter()
                .map(|line| {
                    format!(
                        "- [{}] {}: {}\n",
                        mark(line.status),
                        escaped(&line.label),
                        escaped(&line.detail)
                    )
                })
                .collect()
        }
    });
    written.collect::<Vec<String>>().join("\n")
}

/// Text in which nothing is markup. No line begins with a user's text, so `>` and `-` are safe.
fn escaped(text: &str) -> String {
    let mut out = String::new();
    for c in printable(text).chars() {
        match c {
            '<' => out.push_str("&lt;"),
            '&' => out.push_str("&amp;"),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '#' | '~' | '$' | '@' => {
                out.extend(['\\', c])
            }
            _ => out.push(c),
        }
    }
    out
}

#[cfg(test)]
mod tests {
    #[test]
    fn names_stay_text() {
        assert_eq!(super::escaped("<b>|*x*[a](b)\\`"), "&lt;b>\\|\\*x\\*\\[a\\](b)\\\\\\`");
    }
}

//! A write-up as a LaTeX document that pdfLaTeX takes with no unusual package.

use super::Block;
use crate::passes::Status;
use crate::workbench::Side;

const PREAMBLE: &str = "\\documentclass{article}\n\\usepackage[T1]{fontenc}\n\\usepackage[utf8]{inputenc}\n\\begin{document}\n\\raggedright\n";

pub(super) fn write(blocks: &[Block]) -> String {
    let list =
        |items: Vec<String>| format!("\\begin{{itemize}}\n{}\\end{{itemize}}\n", items.concat());
    let written = blocks.iter().map(|block| match block {
        Block::Title(text) => format!("\\section*{{{}}}\n", escaped(text)),
        Block::Heading(text) => format!("\\subsection*{{{}}}\n", escaped(text)),
        Block::Paragraph(text) => format!("{}\n", escaped(text)),
        Block::Rules(rules) => {
            let lines: String =
                rules.iter().map(|rule| format!("\\texttt{{{}}}\\par\n", escaped(rule))).collect();
            format!("\\begin{{quote}}\\parskip=0pt\n{lines}\\end{{quote}}\n")
        }
        Block::Changes(changes) => {
            let item = |(side, rule, why): &(Side, String, String)| {
                let sign = if *side == Side::Before { "-" } else { "+" };
                format!(
                    "\\item[${sign}$] \\texttt{{{}}}\\newline {}\n",
                    escaped(rule),
                    escaped(why)
                )
            };
            list(changes.iter().map(item).collect())
        }
        Block::Checklist(lines) => {
            let mark = |status| match status {
                Status::Holds => "$\\surd$",
                Status::Fails => "$\\times$",
                Status::Open => "?",
            };
            list(
                lines
                    .iter()
                    .map(|line| {
                        format!(
                            "\\item[{}] {}: {}\n",
                            mark(line.status),
                            escaped(&line.label),
                            escaped(&line.detail)
                        )
                    })
                    .collect(),
            )
        }
    });
    format!("{PREAMBLE}\n{}\n\\end{{document}}\n", written.collect::<Vec<_>>().join("\n"))
}

/// Text in which nothing is a command. A character that the fonts lack is given by its number.
fn escaped(text: &str) -> String {
    let word = |word: &str| match word {
        "->" => "$\\rightarrow$".to_owned(),
        "=>" => "$\\Rightarrow$".to_owned(),
        _ => word.chars().map(character).collect(),
    };
    text.split(' ').map(word).collect::<Vec<_>>().join(" ")
}

fn character(c: char) -> String {
    match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".to_owned(),
        '~' => "\\textasciitilde{}".to_owned(),
        '^' => "\\textasciicircum{}".to_owned(),
        // In braces, these join into no ligature and open no optional argument.
        '-' | '<' | '>' | '`' | '\'' | '[' | ']' => format!("{{{c}}}"),
        'ε' | 'ϵ' => "$\\varepsilon$".to_owned(),
        'λ' => "$\\lambda$".to_owned(),
        '…' => "\\ldots{}".to_owned(),
        '!'..='~' | 'À'..='ÿ' => c.to_string(),
        _ => format!("$\\langle$U+{:04X}$\\rangle$", c as u32),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn names_stay_text() {
        assert_eq!(
            super::escaped("A_1 -> \\input{x} %"),
            "A\\_1 $\\rightarrow$ \\textbackslash{}input\\{x\\} \\%"
        );
    }
}

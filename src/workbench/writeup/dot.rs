//! A parse tree for Graphviz.

use crate::grammar::{Grammar, Id};
use crate::sentence::Tree;
use crate::text::printable;

pub fn tree(tree: &Tree, grammar: &Grammar, title: &str) -> String {
    let mut out = format!(
        "digraph {{\n  label={};\n  ordering=out;\n  node [shape=plaintext];\n  edge [arrowhead=none];\n",
        label(title)
    );
    for node in tree.preorder() {
        let (id, name) = (node.index(), grammar.show(tree.symbol(node)));
        out += &match tree.text(node) {
            Some(text) => format!(
                "  n{id} [label={}, shape=box];\n",
                label(if text.is_empty() { &name } else { text })
            ),
            None if tree.children(node).len() == 0 => {
                format!(
                    "  n{id} [label={}];\n  e{id} [label=\"ε\"];\n  n{id} -> e{id};\n",
                    label(&name)
                )
            }
            None => format!("  n{id} [label={}];\n", label(&name)),
        };
        out.extend(tree.children(node).map(|child| format!("  n{id} -> n{};\n", child.index())));
    }
    out + "}\n"
}

/// Graphviz reads backslash escapes and HTML entities even in a quoted label.
fn label(text: &str) -> String {
    format!(
        "\"{}\"",
        printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
    )
}

#[cfg(test)]
mod tests {
    #[test]
    fn names_stay_text() {
        assert_eq!(super::label("\"\\N&lt;\n"), r#""\"\\N&amp;lt;\\n""#);
    }
}

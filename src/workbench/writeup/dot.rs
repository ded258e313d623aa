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
        let (text, shape) = match tree.text(node) {
            None => (&*name, ""),
            Some("") => (&*name, ", shape=box"),
            Some(text) => (text, ", shape=box"),
        };
        out += &format!("  n{id} [label={}{shape}];\n", label(text));
        if tree.text(node).is_none() && tree.children(node).len() == 0 {
            out += &format!("  e{id} [label=\"ε\"];\n  n{id} -> e{id};\n");
        }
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

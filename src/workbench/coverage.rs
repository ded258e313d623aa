//! Which alternatives, as written, some sentences never used.

use crate::formats::LoadedGrammar;
use crate::grammar::{IdSet, RuleId};
use crate::sentence::Parse;
use crate::source::{Definition, Place, Role};

#[derive(Clone, Debug)]
pub struct Coverage {
    used: IdSet<RuleId>,
    /// Only one tree of each is counted.
    pub ambiguous_sentences: usize,
}

#[derive(Debug, Default)]
pub struct CoverageSummary<'s> {
    pub alternatives: usize,
    /// How many of those were used.
    pub used: usize,
    /// In the order of the text.
    pub unused: Vec<Unused<'s>>,
}

/// An alternative, or a choice within one that was used.
#[derive(Clone, Copy, Debug)]
pub struct Unused<'s> {
    pub definition: &'s Definition,
    pub place: Place,
    pub is_whole: bool,
}

impl Coverage {
    pub fn of(loaded: &LoadedGrammar) -> Self {
        Self { used: IdSet::empty(loaded.grammar.rule_count()), ambiguous_sentences: 0 }
    }

    pub fn add(&mut self, parse: &Parse) {
        parse.tree.leftmost_rules().for_each(|rule| _ = self.used.insert(rule));
        self.ambiguous_sentences += usize::from(parse.count.is_ambiguous());
    }

    pub fn summary<'s>(&self, loaded: &'s LoadedGrammar) -> CoverageSummary<'s> {
        // The places of the used rules, and of the choices within operators.
        let (mut used, mut used_parts, mut parts) = (Vec::new(), Vec::new(), Vec::new());
        for rule in loaded.grammar.rules() {
            let is_helper = loaded.grammar.owner(rule.lhs) != rule.lhs;
            let places = match (is_helper, self.used.contains(rule.id)) {
                (false, true) => &mut used,
                (true, true) if !rule.rhs.is_empty() => &mut used_parts,
                (true, false) if !rule.rhs.is_empty() => &mut parts,
                _ => continue,
            };
            places.push(loaded.place_of(rule.id));
        }
        for places in [&mut used, &mut used_parts, &mut parts] {
            places.sort_unstable();
        }
        parts.retain(|part| used_parts.binary_search(part).is_err());

        let mut summary = CoverageSummary::default();
        let is_written = |it: &&Definition| matches!(it.role, Role::Rule | Role::Inactive);
        for definition in loaded.source().definitions.iter().filter(is_written) {
            for (span, body) in definition.alternatives() {
                summary.alternatives += 1;
                let whole = definition.place(body.span);
                if within(&used, whole).next().is_none() {
                    let place = definition.place(span);
                    summary.unused.push(Unused { definition, place, is_whole: true });
                    continue;
                }
                summary.used += 1;
                let mut covered = None::<Place>;
                for place in within(&parts, whole) {
                    if !covered.is_some_and(|outer| outer.contains(place)) {
                        summary.unused.push(Unused { definition, place, is_whole: false });
                        covered = Some(place);
                    }
                }
            }
        }
        summary
    }
}

/// Those of the sorted `places` that lie in `outer`.
fn within(places: &[Place], outer: Place) -> impl Iterator<Item = Place> {
    let first =
        places.partition_point(|it| (it.file, it.span.start) < (outer.file, outer.span.start));
    let near = places[first..]
        .iter()
        .take_while(move |it| it.file == outer.file && it.span.start <= outer.span.end);
    near.copied().filter(move |&it| outer.contains(it))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::testing::Opened;
    use crate::limits::Budget;
    use crate::workbench::TextTester;

    fn unused(text: &str, sentences: &[&str]) -> Vec<String> {
        let opened = Opened::detected(text);
        let (loaded, tester) = (opened.loaded(), TextTester::of(opened.loaded(), None));
        let mut coverage = Coverage::of(loaded);
        for sentence in sentences {
            coverage.add(&tester.parse(0, sentence, &Budget::unlimited()).unwrap().unwrap());
        }
        let shown = |it: &Unused<'_>| loaded.source().shown(it.place, Some(it.definition));
        coverage.summary(loaded).unused.iter().map(shown).collect()
    }

    #[test]
    fn unused_alternatives_and_choices_are_given_as_written() {
        assert_eq!(unused("S -> aSb | c |", &["acb"]), ["ε"]);
        assert_eq!(unused("S -> aSb | c |", &["ab"]), ["c"]);
        let antlr =
            "grammar G;\ns : e (',' e)* ';'? EOF | 'x'+ EOF ;\ne : ('+' | '-')? N ;\nN : [0-9] ;";
        assert_eq!(unused(antlr, &["1,+2"]), ["';'", "'x'+ EOF", "'-'"]);
        assert_eq!(unused("%%\ns : s 'a' { f(); } | %empty | 'b' { g(); } ;", &["a"]), ["'b'"]);
    }
}

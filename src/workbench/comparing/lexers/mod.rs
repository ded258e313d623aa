//! Compares the texts that two files accept, where their token rules are known.

mod evidence;
mod following;
mod mutation;
#[cfg(test)]
mod tests;
mod trees;

use std::time::Duration;

use rustc_hash::FxHashMap;

use self::evidence::TextEvidence;
use super::{Finding, Matchup, Witness, lexed_and_spelled};
use crate::compare::tokens::{Alignment, used_words};
use crate::compare::{self, Comparison, Counterexample, Operand, Progress, Verdict};
use crate::formats::LoadedGrammar;
use crate::limits::{Budget, Meter};
use crate::sentence::Lexicon;
use crate::source::{DeclarationKind, Gap, Source};
use crate::text::{listed, quoted, shortened};

/// For the texts that the automata point to, and again for those that the rules do.
const AIMED_STEPS: u64 = 100_000_000;
/// For comparing the rules further, once the verdict is known.
const EXTRA_TIME: Duration = Duration::from_millis(700);

pub(super) fn decide(matchup: &mut Matchup<'_>) -> Option<Finding> {
    let loaded = matchup.grammars;
    if let Some([lexed, _]) = lexed_and_spelled(loaded) {
        return Some(against_characters(matchup, lexed));
    }
    // Scanners of different notations follow different laws, so one is taken for a conversion.
    let is_borrowed = loaded.iter().any(|it| it.source().lexer.is_some());
    let is_lark = loaded.map(|it| it.reading.reader.name == "lark");
    if is_lark[0] != is_lark[1] && !is_borrowed {
        return None;
    }
    let (lexicons, grammars) = (loaded.map(|it| &it.lexicon), loaded.map(|it| &it.grammar));
    let alignment = Alignment::of(lexicons, grammars, matchup.budget)?;
    let mut finding = by_texts(matchup, &alignment);
    finding.heed_omissions(loaded);
    let mut parts = matchup.uncompared.beside_lexers().to_vec();
    parts.extend(unmodelled(loaded, &alignment));
    finding.withhold_equal(&parts);
    trees::add_to(&mut finding, loaded, matchup.budget);
    Some(finding)
}

/// What came of trying texts on two files.
pub struct TextSearch {
    /// One that only the first accepts, and one that only the second does.
    pub only: [Option<String>; 2],
    pub tried: usize,
}

/// Tries texts on two files, however each cuts them. Finding none proves nothing.
pub fn search_texts(loaded: [&LoadedGrammar; 2], budget: &Budget) -> TextSearch {
    let alignment = Alignment::default();
    let mut evidence = TextEvidence::new(loaded, &alignment);
    mutation::search(&mut evidence, budget);
    let tried = evidence.tried;
    let only = evidence.into_witnesses().map(|all| all.into_iter().next().map(|it| it.text));
    TextSearch { only, tried }
}

fn by_texts(matchup: &mut Matchup<'_>, alignment: &Alignment) -> Finding {
    let (loaded, budget) = (matchup.grammars, matchup.budget);
    let mut evidence = TextEvidence::new(loaded, alignment);
    _ = evidence.follow_leads(&mut Meter::new(budget, AIMED_STEPS, "steps"));

    let over_classes = [0, 1].map(|side| alignment.relabelled(&loaded[side].grammar, side));
    let allowed = if evidence.is_empty() { budget.clone() } else { budget.at_most(EXTRA_TIME) };
    let rules = compare::compare(&over_classes[0], &over_classes[1], &allowed, matchup.progress);
    let is_settled = alignment.unsettled.is_empty();
    if let Verdict::Different(found) = &rules.verdict {
        let meter = &mut Meter::new(budget, AIMED_STEPS, "steps");
        _ = evidence.follow_rules(over_classes.each_ref(), found, meter);
    }
    let is_open =
        !is_settled || (evidence.is_empty() && matches!(rules.verdict, Verdict::Different(_)));
    if is_open {
        mutation::search(&mut evidence, budget);
    }
    let mut finding = Finding::of(rules.clone());
    let changed = matchup.uncompared.of_lexers();
    match (&rules.verdict, &evidence.doubtful) {
        _ if !evidence.is_empty() => finding = different(rules, evidence),
        // No text can have a token that only code makes, so the tokens are the best there is.
        (Verdict::Different(_), _) if is_settled && evidence.needs_code && changed.is_empty() => {
            finding = matchup.by_rules();
            finding.caveats.retain(|it| !it.starts_with("Not compared"));
        }
        (_, Some((text, predicate))) => finding.withhold(format!(
            "only one accepts {}, but that rests on the predicate {predicate}, which can be set \
             true or false",
            quoted(&shortened(text, 80))
        )),
        (Verdict::Equal(_), _) if is_settled && !changed.is_empty() => {
            finding.description += ", and automata of the token rules cut every text alike";
        }
        (Verdict::Equal(_) | Verdict::Undecided, _) if is_settled => {}
        _ => {
            let parts = match (changed, is_settled) {
                ([], true) => "their sequences of tokens".to_owned(),
                ([], false) => format!("the token rules for {}", listed(&alignment.unsettled, 5)),
                _ => listed(changed, 5),
            };
            finding.comparison.looked.sampled += evidence.tried;
            finding
                .withhold(format!("{parts} differ, but no text was found that tells them apart"));
        }
    }
    finding
}

/// There is no proof, unless the lexer only spells out words that cannot be confused.
fn against_characters(matchup: &mut Matchup<'_>, lexed: &LoadedGrammar) -> Finding {
    let (loaded, budget) = (matchup.grammars, matchup.budget);
    if is_only_spelling(lexed) {
        let mut finding = matchup.by_rules();
        finding.caveats.retain(|it| !it.starts_with("Only sequences"));
        return Finding { tokens_only: false, ..finding };
    }
    let alignment = Alignment::default();
    let mut evidence = TextEvidence::new(loaded, &alignment);
    mutation::search(&mut evidence, budget);
    let looked = Progress { checked_up_to: None, sampled: evidence.tried };
    let undecided = Comparison { verdict: Verdict::Undecided, looked, spelled_out: false };
    let mut finding = Finding::of(undecided);
    if evidence.is_empty() {
        finding.description += "; tokens can be compared with characters only by trying texts";
    } else {
        finding = different(finding.comparison, evidence);
    }
    finding.heed_omissions(loaded);
    finding
}

fn is_only_spelling(loaded: &LoadedGrammar) -> bool {
    let Lexicon::Lexer(lexer) = &loaded.lexicon else { return false };
    let Some(nfa) = lexer.nfa() else { return false };
    let mut words: Vec<_> = nfa.effects.values().iter().filter_map(|it| it.terminal()).collect();
    words.sort_unstable();
    !loaded.source().of_lexer().definitions.iter().any(|it| it.role.is_lexical())
        && loaded.source().declarations.iter().all(|it| it.kind != DeclarationKind::LexerSetting)
        && words.windows(2).all(|pair| !pair[1].starts_with(&**pair[0]))
        && used_words(&loaded.grammar).iter().all(|it| lexer.example(it).as_deref() == Some(it))
}

/// `rules` is what comparing the rules came to.
fn different(mut rules: Comparison, evidence: TextEvidence<'_>) -> Finding {
    let only = evidence.into_witnesses();
    let known = match &rules.verdict {
        Verdict::Different(found) => Some(found),
        _ => None,
    };
    let is_known = |side| known.is_some_and(|it| it.produced_by == side);
    let firsts = Operand::BOTH.into_iter().filter_map(|side| Some((side, only[side].first()?)));
    let (produced_by, witness) = firsts
        .min_by_key(|&(side, it)| (it.sentence.len(), !is_known(side)))
        .expect("the evidence is not empty");
    let Witness { sentence, text, is_shortest, .. } = witness.clone();
    let is_shortest = is_shortest
        && known.is_some_and(|it| it.is_shortest && it.sentence.len() == sentence.len());
    rules.verdict = Verdict::Different(Counterexample { sentence, produced_by, is_shortest });
    if !is_shortest {
        rules.looked.checked_up_to = None;
    }
    Finding { text: Some(text), only, ..Finding::of(rules) }
}

/// The differences that bear on the real lexers, and that no automaton holds.
fn unmodelled(loaded: [&LoadedGrammar; 2], alignment: &Alignment) -> Vec<String> {
    let mut parts = Vec::new();
    let [first, second] = loaded.map(|it| (base_class(it), members(it.source().of_lexer())));
    if first != second {
        parts.push("the members and base classes that the grammars' code uses".to_owned());
    }
    let [first, second] = loaded.map(|it| lark_priorities(it.source().of_lexer()));
    let pairs = alignment.classes.keys().filter_map(|[a, b]| a.as_deref().zip(b.as_deref()));
    let changed = pairs.filter(|(a, b)| first.get(a) != second.get(b));
    let changed: Vec<_> = changed.map(|(_, name)| name).collect();
    if !changed.is_empty() {
        parts.push(format!("the priorities of {}", listed(changed, 5)));
    }
    parts
}

fn base_class(loaded: &LoadedGrammar) -> Option<&str> {
    match &loaded.lexicon {
        Lexicon::Lexer(lexer) => lexer.nfa()?.base_class.as_deref(),
        _ => None,
    }
}

/// The words of ANTLR's `@members`, if the grammar has code that could use them.
fn members(source: &Source) -> Vec<&str> {
    if source.omission(Gap::BesideRules).is_none() {
        return Vec::new();
    }
    let code = source.declarations.iter().filter(|it| it.kind == DeclarationKind::Code);
    let is_members = |text: &&str| text.split('{').next().is_some_and(|it| it.contains("members"));
    let texts = code.map(|it| source.text_at(it.place)).filter(is_members);
    texts.flat_map(str::split_whitespace).collect()
}

/// By token. Lark's Earley parser has no use for them, but its LALR parser has.
fn lark_priorities(source: &Source) -> FxHashMap<&str, &str> {
    let mut priorities = FxHashMap::default();
    if !source.tokens_have_priority {
        for token in source.definitions.iter().filter(|it| it.role.is_lexical()) {
            for option in token.options() {
                priorities.insert(&*token.name, source.text_at(token.place(option.span)));
            }
        }
    }
    priorities
}

//! Compares two Bison files by the parsers that Bison builds from them.

use rustc_hash::FxHashSet;

use super::uncompared::carries;
use super::witnesses::MAX_WITNESSES;
use super::{Finding, Matchup, Regrouped, Witness, rules};
use crate::compare::{Comparison, Counterexample, Method, Operand, Progress, Verdict};
use crate::formats::LoadedGrammar;
use crate::grammar::{Rule, TerminalId};
use crate::limits::{Halt, Meter};
use crate::source::diff::{Group, Part, WrittenDiff};
use crate::source::{AttachmentKind, Gap};
use crate::text::listed;
use crate::tools::bison::{Contrast, Lockstep, SymbolId, Table, Tokens, is_bison};
use crate::workbench::changes::written_diff;

/// Steps in walking the two tables, in trying all short sentences, and in shortening what is found.
const WALK_STEPS: u64 = 200_000_000;
const LISTING_STEPS: u64 = 3_000_000;
const POLISHING_STEPS: u64 = 20_000_000;
/// Rounds and steps of sampling: before the rules are compared, and once that has not decided.
const FIRST_ROUNDS: usize = 300;
const FIRST_STEPS: u64 = 60_000_000;
const LAST_ROUNDS: usize = 3_000;
const LAST_STEPS: u64 = 1_000_000_000;

pub(super) fn decide(matchup: &mut Matchup<'_>) -> Option<Finding> {
    let are_bison = matchup.grammars.into_iter().all(is_bison);
    are_bison.then(|| by_tables(matchup).unwrap_or_else(|halt| without_tables(matchup, &halt)))
}

fn by_tables(matchup: &mut Matchup<'_>) -> Result<Finding, Halt> {
    let ([first, second], budget) = (matchup.grammars, matchup.budget);
    let tables = [&Table::trusted(first, budget)?, &Table::trusted(second, budget)?];
    let (tokens, diff) = (Tokens::of(tables), written_diff(first, second));
    let unmodelled = unmodelled(&diff, tables);
    let walk = |more: &[SymbolId]| {
        let all = tokens.words.iter().copied().chain(more.iter().map(|&it| [it; 2]));
        let mut lockstep = Lockstep::new(tables);
        let meter = &mut Meter::new(budget, WALK_STEPS, "steps in comparing Bison's tables");
        lockstep.walk(&Vec::from_iter(all), meter).map(|()| lockstep)
    };
    let lockstep = walk(&[SymbolId::END])?;
    if lockstep.partings.is_empty() {
        let mut finding =
            finding_of(Verdict::Equal(Method::SameTables.into()), Progress::default());
        let recovers = |it: &LoadedGrammar| error_terminal(it).is_some();
        if (recovers(first) || recovers(second))
            && !walk(&[SymbolId::END, SymbolId::ERROR])?.partings.is_empty()
        {
            finding.description += ", apart from the token error";
            let caveat = "The parsers may recover differently after a syntax error.";
            finding.caveats.push(caveat.to_owned());
        }
        finding.withhold_equal(&unmodelled);
        return Ok(finding);
    }
    let meter = &mut Meter::unlimited(budget);
    let mut contrast = Contrast::new(tables, &tokens, &lockstep, changed(&diff), meter)?;
    // From here on, the end of the budget leaves what has been found.
    _ = meter.turn(LISTING_STEPS, |meter| contrast.try_all(meter));
    let listed = contrast.looked.checked_up_to;
    _ = meter.turn(FIRST_STEPS, |meter| contrast.sample(FIRST_ROUNDS, meter));
    (matchup.progress)(&contrast.looked);
    let (mut by_rules, mut known) = (None, "");
    if !contrast.has_difference() {
        let finding = by_rules.insert(rules_without_error(matchup));
        known = match finding.comparison.verdict {
            Verdict::Equal(_) => "the rules are equal, but Bison's tables are not; ",
            Verdict::Different(_) => "the rules and Bison's tables are not the same; ",
            Verdict::Undecided => "",
        };
        if let Verdict::Different(found) = &finding.comparison.verdict {
            let (side, spec) = (found.produced_by as usize, &tables[found.produced_by].spec);
            let sentence = found.sentence.iter().map(|word| tokens.shared(side, spec.token(word)));
            _ = contrast.consider(&Vec::from_iter(sentence), meter);
        }
        heed_declarations(finding, matchup, tables, &unmodelled);
        if !finding.is_equal() && !contrast.has_difference() {
            _ = meter.turn(LAST_STEPS, |meter| {
                (0..LAST_ROUNDS).try_for_each(|_| {
                    (matchup.progress)(&contrast.looked);
                    contrast.sample(usize::from(!contrast.has_difference()), meter)
                })
            });
        }
    }
    _ = meter.turn(POLISHING_STEPS, |meter| contrast.polish(meter));
    let mut finding = match by_rules.filter(|_| !contrast.has_difference()) {
        Some(finding) if finding.is_equal() => finding,
        Some(_) => {
            let finding = finding_of(Verdict::Undecided, contrast.looked);
            Finding { description: known.to_owned() + &finding.description, ..finding }
        }
        None => different(&contrast, matchup.grammars, listed),
    };
    finding.regrouped = contrast.regrouped().map(|(words, groupings)| {
        let sentence: Vec<_> = words.into_iter().map(String::from).collect();
        Regrouped { text: first.cutter().spell(&sentence), sentence, groupings }
    });
    Ok(finding)
}

fn finding_of(verdict: Verdict, looked: Progress) -> Finding {
    Finding::of(Comparison { verdict, looked, spelled_out: false })
}

/// The parsers agree on every sentence of at most `listed` tokens.
fn different(
    contrast: &Contrast<'_>,
    grammars: [&LoadedGrammar; 2],
    listed: Option<usize>,
) -> Finding {
    let only = Operand::BOTH.map(|operand| {
        let witness = |(words, definition): (Vec<&str>, _)| {
            let sentence: Vec<_> = words.into_iter().map(String::from).collect();
            let is_shortest = sentence.len().checked_sub(1) <= listed;
            let text = grammars[operand].cutter().spell(&sentence);
            Witness { sentence, text, is_shortest, definition }
        };
        Vec::from_iter(contrast.only(operand as usize).into_iter().take(MAX_WITNESSES).map(witness))
    });
    let length = |operand: Operand| only[operand].first().map(|it| it.sentence.len());
    let is_second = length(Operand::Second).unwrap_or(usize::MAX)
        < length(Operand::First).unwrap_or(usize::MAX);
    let produced_by = Operand::BOTH[usize::from(is_second)];
    let Witness { sentence, text, is_shortest, .. } = only[produced_by][0].clone();
    let found = Counterexample { sentence, produced_by, is_shortest };
    let (owner, brevity) = (produced_by.name(), found.brevity());
    let description = format!("only the {owner} file's parser accepts this sentence{brevity}");
    let verdict = Verdict::Different(found);
    Finding { description, text: Some(text), only, ..finding_of(verdict, contrast.looked) }
}

/// Equal rules keep their verdict where the same declarations settle their conflicts. It needs no
/// caveat where each parser accepts just the sentences of its rules.
fn heed_declarations(
    finding: &mut Finding,
    matchup: &Matchup<'_>,
    tables: [&Table; 2],
    unmodelled: &[String],
) {
    if !tables.iter().all(|it| it.accepts_all_of_its_rules()) {
        finding.withhold_equal(&matchup.uncompared.parts);
        let is_noted =
            matchup.grammars.iter().any(|it| it.source().omission(Gap::BesideRules).is_some());
        if !is_noted {
            finding.caveats.push("Not compared: how Bison settles the conflicts.".to_owned());
        }
    } else {
        finding.caveats.clear();
    }
    finding.withhold_equal(unmodelled);
    let [first, second] =
        tables.map(|it| it.spec.symbols[SymbolId::END].own.map(|_| it.spec.word(SymbolId::END)));
    if first != second {
        finding.withhold_equal(&["the tokens that end the input".to_owned()]);
    }
}

/// A table is not to be had, so no sentence can be confirmed.
fn without_tables(matchup: &mut Matchup<'_>, halt: &Halt) -> Finding {
    let mut finding = rules_without_error(matchup);
    finding.withhold_equal(&matchup.uncompared.parts);
    if let Verdict::Different(_) = finding.comparison.verdict {
        finding
            .withhold("the rules differ, but no sentence was confirmed on the parsers".to_owned());
    }
    finding.caveats.push(format!("Bison's tables were not compared: {halt}."));
    finding
}

fn error_terminal(loaded: &LoadedGrammar) -> Option<TerminalId> {
    loaded.grammar.find_word(loaded.source().tokens.get("error")?)
}

fn rules_without_error(matchup: &mut Matchup<'_>) -> Finding {
    let grammars = matchup.grammars.map(|loaded| {
        let error = error_terminal(loaded);
        let is_kept = |rule: Rule<'_>| error.is_none_or(|it| !rule.rhs.contains(&it.into()));
        loaded.clone().with_grammar(loaded.grammar.filtered(is_kept))
    });
    rules::compare(grammars.each_ref(), matchup.budget, matchup.progress)
}

fn changed_rules(diff: &Option<WrittenDiff>) -> impl Iterator<Item = &Group> {
    diff.iter().flat_map(|it| it.changed()).filter(|it| it.part == Part::Rule)
}

/// The names of the changed definitions, as each file has them.
fn changed(diff: &Option<WrittenDiff>) -> [FxHashSet<String>; 2] {
    let before = changed_rules(diff).map(|it| it.renamed_from.as_ref().unwrap_or(&it.name).clone());
    [before.collect(), changed_rules(diff).map(|it| it.name.clone()).collect()]
}

/// The changed parts that bear on a parser and are not in its table, each as a plural.
fn unmodelled(diff: &Option<WrittenDiff>, tables: [&Table; 2]) -> Vec<String> {
    let sources = tables.map(|it| it.spec.loaded.source());
    let part = |what: &str, wanted: fn(&AttachmentKind) -> bool| {
        let groups = changed_rules(diff).filter(|group| carries(group, sources, wanted));
        let names: Vec<_> = groups.map(|it| &it.name).collect();
        (!names.is_empty()).then(|| format!("the alternatives with {what} in {}", listed(names, 5)))
    };
    let chooses = tables.iter().any(|it| it.forks() && !it.spec.choosers.is_empty());
    let choosers = part("%dprec or %merge", |it| *it == AttachmentKind::Option).filter(|_| chooses);
    part("predicates", |it| *it == AttachmentKind::Predicate).into_iter().chain(choosers).collect()
}

#[cfg(test)]
mod tests {
    use super::super::compare_loaded;
    use super::*;
    use crate::formats::testing::Opened;
    use crate::limits::Budget;

    const FILE: &str = "%token N\n%left '<'\n%left '+'\n%%\n\
        s : e | 'i' s | 'i' s 'e' s | error ';' ;\ne : e '<' e | e '+' e | N ;";

    fn edited(file: &str, from: &str, to: &str) -> Finding {
        let [first, second] = [file, &file.replace(from, to)].map(Opened::detected);
        compare_loaded([first.loaded(), second.loaded()], &Budget::unlimited(), &mut |_| {})
            .unwrap()
    }

    #[test]
    fn the_same_tables_are_equal() {
        let edits = [
            ("%left '<'", "%left SPARE '<'"),
            ("%token N", "%token N \"number\""),
            ("%%", "%define lr.type canonical-lr\n%%"),
            ("error ';'", "error '.'"),
        ];
        for (from, to) in edits {
            let found = edited(FILE, from, to);
            assert_eq!(found.comparison.verdict, Verdict::Equal(Method::SameTables.into()), "{to}");
            assert_eq!(found.caveats.len(), usize::from(from.contains("error")));
        }
    }

    #[test]
    fn sentences_lost_and_gained_are_the_parsers() {
        let only = |found: Finding| {
            found.only.map(|it| it.first().map(|it| it.text.clone()).unwrap_or_default())
        };
        assert_eq!(only(edited(FILE, "%left '<'", "%nonassoc '<'")), ["N < N < N", ""]);
        assert_eq!(only(edited(FILE, "'e' s", "'f' s")), ["i N e N", "i N f N"]);
        let plain = "%%\ns : 'a' 'b' | 'a' 'b' 'c' ;";
        assert_eq!(only(edited(plain, "'b' |", "{ f(); } 'b' |")), ["a b", ""]);
    }

    #[test]
    fn another_grouping_is_told_and_equal_rules_keep_their_caveat() {
        let found = edited("%left '+'\n%%\ne : e '+' e | 'n' ;", "%left", "%right");
        assert!(found.is_equal() && found.caveats.is_empty(), "{found:?}");
        assert_eq!(found.regrouped.unwrap().groupings, ["(n + n) + n", "n + (n + n)"]);
        let found = edited(FILE, "| N ;", "| atom ;\natom : N ;");
        assert!(found.is_equal() && found.regrouped.is_none(), "{found:?}");
        assert!(found.caveats[0].contains("precedence is left out"), "{found:?}");
    }
}

//! What a write-up says, in whatever format.

use crate::course::working::{
    Math, Member, Phrase, Reasons, RuleList, Sign, WorkedMoves, WorkedSet, WorkedStep, phrase,
};
use crate::grammar::{Grammar, RuleId};
use crate::limits::{Budget, Stopped};
use crate::passes::properties::Offenders;
use crate::passes::{self, CheckLine, Run, Status};
use crate::text::{counted, grouped};

const SHOWN_ROUNDS: usize = 50;
const SHOWN_OF_A_ROUND: usize = 40;
const SHOWN_OF_A_SET: usize = 500;
const SHOWN_OFFENDERS: usize = 8;

pub enum Block {
    /// In gramlab's own words.
    Heading(String),
    Paragraph(Phrase),
    /// The rounds of a set.
    Lines(Vec<Phrase>),
    /// Never empty, and always after a paragraph.
    Rules(RuleList),
    Reasons(Reasons),
    Checklist(Vec<(Status, Phrase)>),
}

/// The words before the grammar's name.
pub fn title_opening(run: &Run) -> &'static str {
    if run.steps.is_empty() { "" } else { "Working for " }
}

pub fn whole(run: &Run) -> Vec<Block> {
    // Nobody else holds this budget, so it cannot end.
    of(run, None, &Budget::unlimited()).unwrap_or_default()
}

/// One step of `run`, or else its input, every step and the checklist.
pub fn of(run: &Run, step: Option<usize>, budget: &Budget) -> Result<Vec<Block>, Stopped> {
    let mut story = Story { run, budget, blocks: Vec::new() };
    match step {
        Some(at) if at < run.steps.len() => story.step(at, true)?,
        Some(_) => {}
        None => story.all()?,
    }
    Ok(story.blocks)
}

struct Story<'a> {
    run: &'a Run,
    budget: &'a Budget,
    blocks: Vec<Block>,
}

impl Story<'_> {
    fn all(&mut self) -> Result<(), Stopped> {
        let run = self.run;
        self.blocks.push(Block::Heading("The grammar".to_owned()));
        self.grammar("It has", &run.input, RuleList::of(&run.input));
        for at in 0..run.steps.len() {
            self.step(at, at + 1 == run.steps.len())?;
        }
        if let Some(refused) = &run.refused {
            self.heading(run.steps.len(), refused.pass.title);
            self.say(phrase!["This step was not done, as its result would be too large."]);
        } else if !run.steps.is_empty() {
            self.blocks.push(Block::Heading("What holds of the result".to_owned()));
            let lines = passes::checklist(run).into_iter();
            let lines = lines.map(|line| (line.status, claim(line, run.output())));
            self.blocks.push(Block::Checklist(lines.collect()));
        }
        Ok(())
    }

    /// An unchanged grammar is listed again only if the step `is_last`.
    fn step(&mut self, at: usize, is_last: bool) -> Result<(), Stopped> {
        let step = &self.run.steps[at];
        let WorkedStep { title, set, moves, reasons, after } = WorkedStep::of(step, self.budget)?;
        self.heading(at, title);
        if let Some(set) = set {
            self.set(&set, &step.before);
        }
        if let Some(moves) = moves {
            self.moves(moves);
        }
        if !reasons.alterations.is_empty() {
            let left_out = reasons.left_out;
            self.blocks.push(Block::Reasons(reasons));
            self.left_out(left_out, "more changed rule");
        }
        if !step.changes_nothing() {
            self.grammar("This gives", step.after(), after);
        } else if is_last {
            self.grammar("Nothing changes. The grammar still has", step.after(), after);
        } else {
            self.say(phrase!["Nothing changes."]);
        }
        Ok(())
    }

    fn set(&mut self, set: &WorkedSet, grammar: &Grammar) {
        self.say(phrase![set.kind.definition()]);
        let shown = set.rounds.iter().take(SHOWN_ROUNDS).zip(1..);
        let mut lines: Vec<_> =
            shown.map(|(added, number)| round(number, added, grammar)).collect();
        if set.rounds.len() > SHOWN_ROUNDS {
            lines.push(phrase![not_listed(set.rounds.len() - SHOWN_ROUNDS, "more round")]);
        }
        let title = set.kind.title();
        lines.push(match set.members() {
            None => phrase![format!("{title}: too many to go on.")],
            Some(members) if members.is_empty() => {
                phrase![format!("Round 1 finds nothing. {title}: none.")]
            }
            Some(members) => {
                let list = Math::list(members.iter().map(|it| it.formula()), SHOWN_OF_A_SET);
                let end = match members.len() {
                    ..=SHOWN_OF_A_SET => ".".to_owned(),
                    count => format!(", {} in all.", grouped(count)),
                };
                let last = grouped(set.rounds.len() + 1);
                let words = format!("Round {last} adds nothing. {title}: ");
                phrase![words, list.between(Sign::OpenSet, Sign::CloseSet), end]
            }
        });
        self.blocks.push(Block::Lines(lines));
    }

    fn moves(&mut self, moves: WorkedMoves) {
        if let Some(order) = moves.order {
            self.say(order);
        }
        for made in moves.moves {
            self.say(made.action);
            self.rules(made.outcome);
        }
        self.left_out(moves.left_out, "more change");
        if !moves.dropped.is_empty() {
            let names = Math::names(moves.dropped, SHOWN_OF_A_SET);
            self.say(phrase!["Drop the rules of ", names, ", which no rule uses any more."]);
        }
    }

    fn grammar(&mut self, opening: &str, grammar: &Grammar, rules: RuleList) {
        let size = counted(grammar.rule_count(), "rule");
        let end = if rules.groups.is_empty() { ". Its language is empty." } else { ":" };
        self.say(phrase![
            format!("{opening} {size}, with the start symbol "),
            grammar.start(),
            end
        ]);
        self.rules(rules);
    }

    fn rules(&mut self, rules: RuleList) {
        let left_out = rules.left_out;
        if !rules.groups.is_empty() {
            self.blocks.push(Block::Rules(rules));
        }
        self.left_out(left_out, "more rule");
    }

    fn heading(&mut self, at: usize, title: &str) {
        self.blocks.push(Block::Heading(format!("Step {}: {title}", at + 1)));
    }

    fn left_out(&mut self, count: usize, noun: &str) {
        if count > 0 {
            self.say(phrase![not_listed(count, noun)]);
        }
    }

    fn say(&mut self, phrase: Phrase) {
        self.blocks.push(Block::Paragraph(phrase));
    }
}

fn not_listed(count: usize, noun: &str) -> String {
    format!("Not listed here: {}.", counted(count, noun))
}

fn round(number: usize, added: &[(Member, Option<RuleId>)], grammar: &Grammar) -> Phrase {
    let mut line = phrase![format!("Round {number}: ")];
    for (at, &(member, by)) in added.iter().take(SHOWN_OF_A_ROUND).enumerate() {
        if at > 0 {
            line.append(phrase!["; "]);
        }
        line.append(match by {
            Some(rule) => phrase![member.formula(), " by ", grammar.rule(rule)],
            None => phrase![member.formula(), ", the start symbol"],
        });
    }
    if added.len() > SHOWN_OF_A_ROUND {
        line.append(phrase![format!("; and {} more", grouped(added.len() - SHOWN_OF_A_ROUND))]);
    }
    line.append(phrase!["."]);
    line
}

/// A line of the checklist, without its advice on what to run.
fn claim(line: CheckLine, grammar: &Grammar) -> Phrase {
    let Some((denial, offenders)) = line.breach else { return phrase![line.detail] };
    match offenders {
        Offenders::Rules { first, more: 0 } => phrase![denial, ": ", grammar.rule(first), "."],
        Offenders::Rules { first, more } => {
            phrase![denial, ": ", grammar.rule(first), format!(" and {} more.", grouped(more))]
        }
        Offenders::Symbols(ids) => phrase![denial, ": ", Math::names(ids, SHOWN_OFFENDERS), "."],
    }
}

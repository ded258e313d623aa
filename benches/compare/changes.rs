//! Seeded changes to a grammar: mutations that should alter its language, and edits that keep it.

use std::slice::from_ref;

use fastrand::Rng;

use crate::rules::{Rule, Rules, variant};

/// Makes a change and describes it, unless the place that it drew does not suit.
pub type Change = (&'static str, fn(&mut Rules, &mut Rng) -> Option<String>);

pub const MUTATIONS: [Change; 3] = [
    ("a rule dropped", drop_rule),
    ("a symbol dropped", drop_symbol),
    ("a rule dropped when nested", drop_nested),
];

pub const EDITS: [Change; 7] = [
    ("inlined", inline),
    ("extracted", extract),
    ("factored", factor),
    ("a list turned round", turn_list),
    ("left recursion removed", remove_left_recursion),
    ("all renamed and shuffled", rename),
    ("ten edits", ten_edits),
];

fn drop_rule(rules: &mut Rules, rng: &mut Rng) -> Option<String> {
    let (at, rule) = rules.pick(rng);
    rules.all.remove(at);
    Some(format!("without {rule}"))
}

fn drop_symbol(rules: &mut Rules, rng: &mut Rng) -> Option<String> {
    let (at, rule) = rules.pick(rng);
    let symbol = rng.choice(0..rule.rhs.len())?;
    rules.all[at].rhs.remove(symbol);
    Some(format!("without symbol {} of {rule}", symbol + 1))
}

/// Below the rule's left side, everything that leads back to it is a copy that lacks the rule.
fn drop_nested(rules: &mut Rules, rng: &mut Rng) -> Option<String> {
    let (dropped, rule) = rules.pick(rng);
    let above = rules.above(&rule.lhs);
    above.get(&rule.lhs)?;
    let nested =
        |name: &String| if above.contains(name) { variant(name, "in") } else { name.clone() };
    for at in 0..rules.all.len() {
        let Rule { lhs, rhs } = rules.all[at].clone();
        let rhs: Vec<_> = rhs.iter().map(nested).collect();
        if at != dropped && above.contains(&lhs) {
            rules.add(&nested(&lhs), &[&rhs]);
        }
        if lhs == rule.lhs {
            rules.all[at].rhs = rhs;
        }
    }
    Some(format!("when nested, without {rule}"))
}

fn inline(rules: &mut Rules, rng: &mut Rng) -> Option<String> {
    let (at, rule) = rules.pick(rng);
    let place = rng.choice(0..rule.rhs.len()).filter(|&at| rule.rhs[at].starts_with('<'))?;
    let bodies = rules.clone().take(&rule.rhs[place]);
    rules.all.remove(at);
    for body in bodies {
        rules.add(&rule.lhs, &[&rule.rhs[..place], &body, &rule.rhs[place + 1..]]);
    }
    Some(format!("symbol {} inlined in {rule}", place + 1))
}

fn fresh(name: &str, rng: &mut Rng) -> String {
    variant(name, &rng.u32(..).to_string())
}

fn extract(rules: &mut Rules, rng: &mut Rng) -> Option<String> {
    let (at, rule) = rules.pick(rng);
    let start = rng.choice(0..rule.rhs.len().saturating_sub(1))?;
    let (part, name) = (start..rng.usize(start + 2..=rule.rhs.len()), fresh(&rule.lhs, rng));
    rules.add(&name, &[&rule.rhs[part.clone()]]);
    rules.all[at].rhs.splice(part.clone(), [name]);
    Some(format!("{part:?} extracted from {rule}"))
}

fn factor(rules: &mut Rules, rng: &mut Rng) -> Option<String> {
    let (_, rule) = rules.pick(rng);
    let prefix = &rule.rhs[..rng.choice(1..rule.rhs.len() + 1)?];
    let shares = |it: &Rule| it.lhs == rule.lhs && it.rhs.starts_with(prefix);
    rules.all.iter().filter(|it| shares(it)).nth(1)?;
    let name = fresh(&rule.lhs, rng);
    for other in rules.all.iter_mut().filter(|it| shares(it)) {
        *other = Rule { lhs: name.clone(), rhs: other.rhs[prefix.len()..].to_vec() };
    }
    rules.add(&rule.lhs, &[prefix, &[name]]);
    Some(format!("{} factored out of {}", prefix.join(" "), rule.lhs))
}

/// `L -> x | L s x` becomes `L -> x | x s L`.
fn turn_list(rules: &mut Rules, rng: &mut Rng) -> Option<String> {
    let (at, rule) = rules.pick(rng);
    let mut others = rules.all.iter().filter(|it| it.lhs == rule.lhs && it.rhs != rule.rhs);
    let item = others.next().filter(|_| others.next().is_none())?.rhs.clone();
    let separator = rule.rhs.strip_prefix(from_ref(&rule.lhs))?.strip_suffix(&item[..])?;
    rules.all[at].rhs = [&item, separator, from_ref(&rule.lhs)].concat();
    Some(format!("{rule} turned round"))
}

fn remove_left_recursion(rules: &mut Rules, rng: &mut Rng) -> Option<String> {
    let (_, Rule { lhs, rhs }) = rules.pick(rng);
    rhs.first().filter(|&first| *first == lhs)?;
    let tail = [fresh(&lhs, rng)];
    for body in rules.take(&lhs) {
        match body.strip_prefix(from_ref(&lhs)) {
            Some(rest) => rules.add(&tail[0], &[rest, &tail]),
            None => rules.add(&lhs, &[&body, &tail]),
        }
    }
    rules.add(&tail[0], &[]);
    Some(format!("left recursion removed from {lhs}"))
}

fn rename(rules: &mut Rules, rng: &mut Rng) -> Option<String> {
    let symbols = rules.all.iter_mut().flat_map(|it| it.rhs.iter_mut().chain([&mut it.lhs]));
    for name in symbols.chain([&mut rules.start]).filter(|name| name.starts_with('<')) {
        *name = variant(name, "new");
    }
    rng.shuffle(&mut rules.all);
    Some("all renamed".to_owned())
}

fn ten_edits(rules: &mut Rules, rng: &mut Rng) -> Option<String> {
    let edit = |kind: usize| (0..10_000).find_map(|_| EDITS[kind % 5].1(rules, rng));
    Some(Vec::from_iter((0..10).filter_map(edit)).join("; "))
}

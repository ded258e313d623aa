//! What a comparison of languages would not see.

use rustc_hash::FxHashSet;

use crate::formats::LoadedGrammar;
use crate::formats::code::Host;
use crate::grammar::Terminal;
use crate::refactor::Refusal;
use crate::refactor::actions::code::{Code, actions};
use crate::refactor::corners::Corners;
use crate::refactor::notation::Tolerance;
use crate::refactor::patch::Patch;
use crate::source::{Definition, Index, Place};

/// Whether the two are the same, symbol for symbol, but that `old` is called `new`. Symbols are
/// numbered in the order of the text, so equal rules have equal numbers. Unlike a comparison of
/// languages, this holds for a token too, and for rules that the start symbol never reaches.
pub fn is_renamed(loaded: [&LoadedGrammar; 2], [old, new]: [&str; 2]) -> bool {
    // The name of a use of a template has its arguments in it.
    let is_name = |a: &str, b: &str| a == b || a.contains(old) && b.contains(new);
    let [first, second] = loaded.map(|it| &it.grammar);
    let is_terminal = |pair: (&Terminal, &Terminal)| match pair {
        (Terminal::Word(a), Terminal::Word(b)) if **a == *old => a == b || **b == *new,
        (a, b) => a == b,
    };
    let is_definition = |a: &Definition, b: &Definition| {
        let [uses_a, uses_b] = [a, b].map(used_names);
        a.role == b.role
            && is_name(&a.name, &b.name)
            && uses_a.len() == uses_b.len()
            && uses_a.iter().zip(uses_b).all(|(a, b)| is_name(a, b) && b != old)
    };
    let [old_ones, new_ones] = loaded.map(|it| &it.source().definitions);
    (first.start(), first.alphabet(), first.terminal_count())
        == (second.start(), second.alphabet(), second.terminal_count())
        && first.rules().map(|it| (it.lhs, it.rhs)).eq(second.rules().map(|it| (it.lhs, it.rhs)))
        && first.terminals().zip(second.terminals()).all(|(a, b)| is_terminal((a.1, b.1)))
        && old_ones.len() == new_ones.len()
        && old_ones.iter().zip(new_ones).all(|(a, b)| is_definition(a, b))
}

fn used_names(definition: &Definition) -> Vec<&str> {
    let mut names = Vec::new();
    definition.body.visit_names(&mut |name, _| names.push(name));
    names
}

/// No rule may go that is still used, even by a rule that no sentence uses.
pub fn check_names(patch: &Patch<'_>, after: &LoadedGrammar) -> Result<(), Refusal> {
    let undefined = Index::of(&after.source().definitions).undefined();
    match undefined.into_iter().find(|(name, _)| !patch.definitions_of(name).is_empty()) {
        Some((name, _)) => {
            Err(Refusal::new(format!("{name} would still be used, and have no rules")))
        }
        None => Ok(()),
    }
}

/// Every action of a live rule must still be there, whatever its references have become.
pub fn check_actions(patch: &Patch<'_>, after: &LoadedGrammar) -> Result<(), Refusal> {
    let (Some(host), new) = (patch.notation.host, after.source()) else { return Ok(()) };
    let kept: FxHashSet<_> = actions(new).map(|(_, it)| bare_code(new.text_at(it), host)).collect();
    let is_lost = |&place: &Place| {
        let code = bare_code(patch.text(place), host);
        // A statement that passes a value on may have been put first.
        !kept.contains(&code)
            && !patch.dead.iter().any(|it| it.contains(place))
            && !kept.iter().any(|it| it.ends_with(&code))
    };
    let lost = actions(patch.source).map(|(_, place)| place).find(is_lost);
    patch.refuse_at(lost, "the action on {line} would be lost")
}

/// An action from after its brace, with `$` for each reference.
fn bare_code(action: &str, host: Host) -> String {
    let mut text = action.to_owned();
    for reference in Code::of(action, host).references.into_iter().rev() {
        text.replace_range(reference.range, "$");
    }
    text.split_once('{').map_or(&*text, |(_, code)| code).to_owned()
}

/// Left recursion that was to go must be gone, and a tool that refuses it must get no more.
pub fn check_recursion(patch: &Patch<'_>, after: &LoadedGrammar) -> Result<(), Refusal> {
    let is_refused =
        matches!(patch.notation.left_recursion, Tolerance::Direct | Tolerance::Refused);
    if patch.freed.is_empty() && !is_refused {
        return Ok(());
    }
    let new = Corners::of(&Patch::new(after)?).cycles().concat();
    let old = if new.is_empty() { Vec::new() } else { Corners::of(patch).cycles().concat() };
    let is_wrong = |name: &&&str| {
        patch.freed.contains(name)
            || patch.index.defines(name) && !old.contains(name)
            || old.len() == patch.freed.len()
    };
    match new.iter().find(is_wrong) {
        Some(name) if patch.freed.is_empty() => Err(Refusal::new(format!(
            "{name} would have left recursion of a kind that its tool refuses"
        ))),
        Some(name) => Err(Refusal::new(format!(
            "{name} would still be left-recursive, through rules that can vanish"
        ))),
        None => Ok(()),
    }
}

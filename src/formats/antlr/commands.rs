//! What the lexer does with a match: the commands after `->`.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::tree::{Command, Name, Rule};
use crate::grammar::Id;
use crate::sentence::token_nfa::{Disposal, Effect, ModeChange, ModeId};
use crate::source::Diagnostic;

pub const DEFAULT_MODE: &str = "DEFAULT_MODE";

pub type Modes<'a> = IndexSet<&'a str, FxBuildHasher>;

impl Command {
    /// ANTLR takes `Skip` and `PushMode` too.
    fn verb(&self) -> String {
        self.name.text.to_ascii_lowercase()
    }
}

impl Rule {
    /// Whether ANTLR gives this lexer rule a token number of its own.
    pub fn has_number(&self) -> bool {
        let commands = self.alternatives.iter().map(|it| &it.commands).find(|it| !it.is_empty());
        let gives_another = |command: &Command| matches!(&*command.name.text, "type" | "more");
        !self.is_fragment && !commands.is_some_and(|commands| commands.iter().any(gives_another))
    }
}

fn is_default_channel(channel: &str) -> bool {
    channel == "DEFAULT_TOKEN_CHANNEL" || channel.parse() == Ok(0)
}

/// The token that the parser gets when an alternative of `rule` with these commands matches.
pub fn token_for_parser<'a>(rule: &'a str, commands: &'a [Command]) -> Option<&'a str> {
    let (mut token, mut is_hidden) = (Some(rule), false);
    for command in commands {
        match (&*command.verb(), command.argument.as_ref().map(|it| &*it.text)) {
            ("skip" | "more", _) | ("type", Some("EOF")) => token = None,
            ("type", argument) => token = argument,
            ("channel", Some(channel)) => is_hidden = !is_default_channel(channel),
            _ => {}
        }
    }
    token.filter(|_| !is_hidden)
}

impl Effect {
    pub fn of(rule: &str, commands: &[Command], modes: &Modes<'_>) -> Result<Self, Diagnostic> {
        let mode = |Name { text, span }: &Name| {
            let numbered = || text.parse().ok().filter(|&number| number < modes.len());
            modes.get_index_of(&**text).or_else(numbered).map(ModeId::new).ok_or_else(|| {
                Diagnostic::error(*span, format!("there is no mode {text}"))
                    .mend(format!("begin it with `mode {text};`"))
            })
        };
        let mut effect = Self::token(rule);
        for command @ Command { name, argument } in commands {
            match (&*command.verb(), argument) {
                ("skip", None) => effect.disposal = Disposal::Skip,
                ("more", None) => effect.disposal = Disposal::More,
                ("type", Some(token)) => effect.disposal = Disposal::Token((*token.text).into()),
                ("channel", Some(to)) => effect.is_hidden = Some(!is_default_channel(&to.text)),
                ("mode", Some(to)) => effect.mode_changes.push(ModeChange::Set(mode(to)?)),
                ("pushmode", Some(to)) => effect.mode_changes.push(ModeChange::Push(mode(to)?)),
                ("popmode", None) => effect.mode_changes.push(ModeChange::Pop),
                _ => {
                    let mend =
                        "write skip, more, popMode, type(T), channel(C), mode(M) or pushMode(M)";
                    return Err(Diagnostic::error(name.span, "this is no lexer command").mend(mend));
                }
            }
        }
        Ok(effect)
    }
}

//! Writes a grammar in another format, and says what did not come along.

#[cfg(test)]
mod tests;

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use super::comparing::{TextSearch, search_texts};
use crate::formats::writers::{Export, OwnLexer, TokenRules, Unwritable, Writer, grammar_name};
use crate::formats::{LoadedGrammar, ReadRequest};
use crate::limits::Budget;
use crate::passes::{Run, Step};
use crate::sentence::Lexicon;
use crate::source::{Choices, Severity};
use crate::text::{counted, listed, quoted, shortened};

/// For a text that the file and what was written of it disagree on.
const SEARCH_TIME: Duration = Duration::from_secs(2);
const TOKEN_RULES: &str = "token rules";

#[derive(Clone, Copy, Debug)]
pub struct Conversion<'a> {
    pub loaded: &'a LoadedGrammar,
    /// Its output is what is written.
    pub run: &'a Arc<Run>,
    pub destination: Option<&'a Path>,
    pub with_tokens: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Converted {
    pub text: String,
    /// The kinds of thing that the file has and the text does not.
    pub left_out: Vec<&'static str>,
    /// Whether the token rules are among those, though the format could hold them.
    pub could_have_tokens: bool,
    /// How the text may differ from the file, each a clause.
    pub remarks: Vec<(Severity, String)>,
}

impl Conversion<'_> {
    pub fn write(&self, writer: &Writer, budget: &Budget) -> Result<Converted, Unwritable> {
        let (loaded, grammar) = (self.loaded, self.run.output());
        let tokens = match self.with_tokens && writer.holds_tokens {
            true => TokenRules::of(loaded, grammar)?,
            false => None,
        };
        let is_whole = loaded.is_as_read()
            && grammar.start() == loaded.grammar.start()
            && self.run.steps.iter().all(Step::changes_nothing);
        let named_after = self.destination.or(loaded.source().opened().path.as_deref());
        let name = &named_after.and_then(Path::file_stem).unwrap_or_default().to_string_lossy();
        let text = (writer.write)(&Export {
            grammar,
            lexer: loaded.lexer_file(self.destination).as_deref(),
            written: is_whole.then_some(loaded),
            tokens: tokens.as_ref(),
            name,
        })?;
        let mut left_out = loaded.source().beyond_rules();
        // The plain notation names the file that has them.
        if tokens.is_some() || writer.name == "plain" {
            left_out.retain(|&part| part != TOKEN_RULES);
        }
        let lacks_tokens = left_out.contains(&TOKEN_RULES);
        let mut warnings = Vec::from_iter(self.misnaming(writer, name));
        match &tokens {
            Some(tokens) => warnings.extend(unsaid(tokens, writer)),
            None if self.with_tokens => warnings.extend(self.why_no_tokens(writer, lacks_tokens)),
            None => {}
        }
        let mut remarks: Vec<_> = warnings.into_iter().map(|it| (Severity::Warning, it)).collect();
        if tokens.is_some() {
            remarks.extend(self.differences(&text, writer, budget));
        }
        let could_have_tokens = writer.holds_tokens && lacks_tokens;
        Ok(Converted { text, left_out, could_have_tokens, remarks })
    }

    fn misnaming(&self, writer: &Writer, stem: &str) -> Option<String> {
        let name = grammar_name(stem);
        (writer.name == "antlr" && self.destination.is_some() && name != stem)
            .then(|| format!("ANTLR wants the file named as its grammar is: {name}.g4"))
    }

    fn why_no_tokens(&self, writer: &Writer, lacks_tokens: bool) -> Option<String> {
        let cause = if lacks_tokens {
            format!("{} has no token rules", writer.name)
        } else if writer.holds_tokens && !self.loaded.source().tokens.is_empty() {
            "this grammar has no rules for its tokens".to_owned()
        } else {
            return None;
        };
        Some(format!("{cause}, so they stand as their names"))
    }

    /// Reads `text` back, and looks for texts that it and the file disagree on.
    fn differences(&self, text: &str, writer: &Writer, budget: &Budget) -> Vec<(Severity, String)> {
        // Beside the lexer, which a parser grammar goes on naming.
        let lexer = self.loaded.source().of_lexer().opened().path.as_ref();
        let request = ReadRequest {
            path: lexer.map(|path| path.with_extension(format!("converted.{}", writer.extension))),
            text: text.to_owned(),
            choices: Choices { format: Some(writer.name.to_owned()), ..Choices::default() },
            ..ReadRequest::default()
        };
        let (reading, result) = request.read();
        let Some(result) = result else {
            let cause = reading.of_severity(Severity::Error).next().map_or("", |it| &it.message);
            return vec![(Severity::Warning, format!("the result was not checked, as {cause}"))];
        };
        let original = self.loaded.rewritten(self.run);
        let TextSearch { only: [lost, gained], tried } =
            search_texts([&original, &result], &budget.at_most(SEARCH_TIME));
        if tried == 0 {
            let warning = "the result was not checked, as no text could be tried in time";
            return vec![(Severity::Warning, warning.into())];
        }
        let mut remarks = Vec::new();
        let sides = [(gained, "accepts", "rejects"), (lost, "rejects", "accepts")];
        for (text, now, before) in sides {
            if let Some(text) = text.map(|it| quoted(&shortened(&it, 200))) {
                let warning = format!("the result {now} {text}, which the original {before}");
                remarks.push((Severity::Warning, warning));
            }
        }
        let note = if remarks.is_empty() {
            let texts = counted(tried, "text");
            Some(format!(
                "the result and the original agree on the {texts} tried, which is no proof"
            ))
        } else {
            cutting_laws(self.loaded, &result, writer)
        };
        remarks.extend(note.map(|it| (Severity::Note, it)));
        remarks
    }
}

fn unsaid(tokens: &TokenRules<'_>, writer: &Writer) -> Vec<String> {
    let own = OwnLexer::of(tokens.loaded).filter(|_| writer.name == "antlr");
    if let Some(OwnLexer { apart: Some(lexer), .. }) = &own {
        return vec![format!(
            "only a lexer grammar can hold these token rules, so keep {lexer}.g4 beside the result"
        )];
    }
    // ANTLR's own rules are copied, and lose only their code.
    let mut unsaid = if own.is_some() { Vec::new() } else { tokens.unsaid.clone() };
    if tokens.has_code() {
        unsaid.push("the lexer's code is left out, and its predicates are taken as true".into());
    }
    unsaid
}

/// How each side finds its tokens, where that differs.
fn cutting_laws(
    original: &LoadedGrammar,
    result: &LoadedGrammar,
    writer: &Writer,
) -> Option<String> {
    let law = |loaded: &LoadedGrammar| match &loaded.lexicon {
        _ if loaded.source().of_lexer().settled.tokens.is_some() => {
            "keeps words whole and reserved words apart"
        }
        Lexicon::Lexer(_) => "takes the longest match, and a keyword before a name",
        Lexicon::Scanner(_) => "takes the first match of each token that the rules allow",
        Lexicon::Spelled => "lets a token end anywhere, and a keyword be a name",
    };
    let (before, after) = (law(original), law(result));
    (before != after).then(|| format!("the original {before}; {} {after}", writer.name))
}

impl Converted {
    /// What was left out, as a clause.
    pub fn loss(&self) -> Option<String> {
        (!self.left_out.is_empty()).then(|| format!("left out: {}", listed(&self.left_out, 6)))
    }
}

//! Analyses as pages of text, which the screen and the commands both show, and as JSON.

mod bison;
mod classes;
mod cyk;
pub mod json;
mod page;
mod pumping;
mod symbols;
mod tables;
#[cfg(test)]
mod tests;
mod wording;

pub use bison::review::Conflicts;
pub use page::{Page, PageLine, PageStatus, Tone, WRAP_WIDTH};

use self::bison::Fullness;
use crate::analysis::parsers::Class;
use crate::formats::LoadedGrammar;
use crate::limits::{Budget, Halt, Stopped, limit_apart};
use crate::tools::bison::is_bison;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Symbols,
    /// Verdicts and conflicts.
    Classes,
    Table(Class),
    Cyk,
    Pumping,
}

impl Topic {
    pub const ALL: [Self; 9] = [
        Self::Symbols,
        Self::Classes,
        Self::Table(Class::Ll1),
        Self::Table(Class::Lr0),
        Self::Table(Class::Slr1),
        Self::Table(Class::Lalr1),
        Self::Table(Class::Lr1),
        Self::Cyk,
        Self::Pumping,
    ];

    pub fn title(self) -> String {
        match self {
            Self::Symbols => "Symbols".to_owned(),
            Self::Classes => "LL and LR".to_owned(),
            Self::Table(class) => format!("{} table", class.title()),
            Self::Cyk => "CYK table".to_owned(),
            Self::Pumping => "Pumping".to_owned(),
        }
    }

    pub fn needs_sentence(self) -> bool {
        matches!(self, Self::Cyk | Self::Pumping)
    }

    /// The page on this topic, led by what Bison would report of a Bison file. A passed limit is
    /// told on the page.
    pub fn page_of(
        self,
        loaded: &LoadedGrammar,
        sentence: Option<&str>,
        width: usize,
        budget: &Budget,
    ) -> Result<Page, Stopped> {
        let mut page = Page::of_width(width);
        if let Err(limit) = limit_apart(self.write(&mut page, loaded, sentence, budget))? {
            page.prose(Tone::Bad, &format!("Not worked out: {limit}."));
            page.status = PageStatus::Refused(limit);
        }
        let fullness = match self {
            Self::Classes => Some(Fullness::Summary),
            Self::Table(Class::Lalr1 | Class::Lr1) => Some(Fullness::Verdict),
            _ => None,
        };
        if let Some(fullness) = fullness.filter(|_| is_bison(loaded)) {
            let mut lead = bison_page(loaded, fullness, width, budget)?;
            lead.heading("The rules alone, without precedence, actions and repeats");
            page.lines.splice(..0, lead.lines);
        }
        Ok(page)
    }

    fn write(
        self,
        page: &mut Page,
        loaded: &LoadedGrammar,
        sentence: Option<&str>,
        budget: &Budget,
    ) -> Result<(), Halt> {
        let (grammar, cut) = (&loaded.grammar, |text| loaded.cutter().cut(text, budget));
        match (self, sentence) {
            (Self::Symbols, _) => symbols::write(page, grammar, budget),
            (Self::Classes, _) => classes::write(page, grammar, budget),
            (Self::Table(class), _) => tables::write(page, grammar, class, budget),
            (Self::Cyk, Some(text)) => cyk::write(page, grammar, &cut(text)?, budget),
            (Self::Pumping, Some(text)) => pumping::write(page, grammar, &cut(text)?, budget),
            (_, None) => {
                page.line(Tone::Faint, "This is about one sentence. Add or select one first.");
                Ok(())
            }
        }
    }
}

/// All the conflicts that Bison reports for a Bison file.
pub fn conflicts_page(loaded: &LoadedGrammar, budget: &Budget) -> Result<Page, Stopped> {
    bison_page(loaded, Fullness::Full, WRAP_WIDTH, budget)
}

fn bison_page(
    loaded: &LoadedGrammar,
    fullness: Fullness,
    width: usize,
    budget: &Budget,
) -> Result<Page, Stopped> {
    let mut page = Page::of_width(width);
    if let Err(limit) = limit_apart(bison::write(&mut page, loaded, fullness, budget))? {
        page.prose(Tone::Bad, &format!("Bison's table is not worked out: {limit}."));
        page.status = PageStatus::Refused(limit);
    }
    page.lines.pop_if(|line| line.text.is_empty());
    Ok(page)
}

//! The working of a run, for the screen, for handing in or for handing out.

mod blocks;
mod dot;
mod latex;
mod markdown;
mod page;

pub use dot::tree as dot_tree;
pub use page::working_page;

use super::analysis::WRAP_WIDTH;
use super::conversion::{Conversion, Converted};
use crate::formats::writers::{Unwritable, WRITERS, Writer};
use crate::limits::Budget;

/// What `--to` and the export dialog offer.
#[derive(Clone, Copy, Debug)]
pub enum Target {
    Grammar(&'static Writer),
    Markdown,
    Latex,
    /// The working as plain text.
    Working,
}

impl Target {
    pub const PLAIN: Self = Self::Grammar(&WRITERS[0]);

    pub fn all() -> impl Iterator<Item = Self> {
        WRITERS.iter().map(Self::Grammar).chain([Self::Latex, Self::Markdown, Self::Working])
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|target| target.name() == name)
    }

    pub fn is_of_working(self) -> bool {
        !matches!(self, Self::Grammar(_))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Grammar(writer) => writer.name,
            Self::Markdown => "markdown",
            Self::Latex => "latex",
            Self::Working => "working",
        }
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Grammar(writer) => writer.extension,
            Self::Markdown => "md",
            Self::Latex => "tex",
            // Not `txt` alone, which is a usual name for a grammar.
            Self::Working => "working.txt",
        }
    }

    /// The result of the run, or its working.
    pub fn write(
        self,
        conversion: &Conversion<'_>,
        budget: &Budget,
    ) -> Result<Converted, Unwritable> {
        let (name, run) = (&conversion.loaded.reading.name, conversion.run);
        let text = match self {
            Self::Grammar(writer) => return conversion.write(writer, budget),
            Self::Markdown => markdown::write(name, run),
            Self::Latex => latex::write(name, run),
            Self::Working => {
                let page = working_page(run, None, WRAP_WIDTH, &Budget::unlimited());
                let lines = page.iter().flat_map(|page| &page.lines);
                lines.map(|line| format!("{}\n", line.text)).collect()
            }
        };
        Ok(Converted { text, ..Converted::default() })
    }
}

//! Bison's conflicts for the screen's review: a verdict, and lines that lead to their place.

use super::{Fullness, refusals, showings, write_clash, write_rest, write_verdict};
use crate::formats::LoadedGrammar;
use crate::limits::{Budget, Halt, Stopped, limit_apart};
use crate::passes::Status;
use crate::text::counted;
use crate::tools::bison::{Table, is_bison};
use crate::workbench::analysis::{Page, PageLine, Tone};
use crate::workbench::usage::Site;

const WIDTH: usize = 58;
const CLASHES_SHOWN: usize = 50;

#[derive(Debug)]
pub struct Conflicts {
    pub status: Status,
    pub summary: String,
    /// Each line about one conflict has the alternative that it would reduce.
    pub lines: Vec<(PageLine, Option<Site>)>,
}

impl Conflicts {
    /// Whether the file's own tool has conflicts that gramlab can tell.
    pub fn are_known(loaded: &LoadedGrammar) -> bool {
        is_bison(loaded)
    }

    pub fn of(loaded: &LoadedGrammar, budget: &Budget) -> Result<Self, Stopped> {
        Ok(limit_apart(Self::within_limits(loaded, budget))?.unwrap_or_else(|limit| {
            let mut page = Page::of_width(WIDTH);
            page.prose(Tone::Bad, &format!("Bison's table is not worked out: {limit}."));
            let lines = page.lines.into_iter().map(|line| (line, None)).collect();
            Self { status: Status::Open, summary: "conflicts not worked out".to_owned(), lines }
        }))
    }

    fn within_limits(loaded: &LoadedGrammar, budget: &Budget) -> Result<Self, Halt> {
        let table = &Table::of(loaded, budget)?;
        let (status, summary) = verdict(table);
        let (mut page, mut sites) = (Page::of_width(WIDTH), Vec::new());
        if summary == NONE {
            return Ok(Self { status, summary, lines: Vec::new() });
        }
        write_verdict(&mut page, table);
        page.gap();
        sites.resize(page.lines.len(), None);
        let clashes = table.clashes();
        let shown = &clashes[..clashes.len().min(CLASHES_SHOWN)];
        for (clash, showing) in shown.iter().zip(showings(table, shown, budget)?) {
            write_clash(&mut page, table, clash, &showing, Fullness::Summary);
            let reduced = clash.contests[0].reductions().next();
            let place = reduced.map(|it| table.spec.productions[it].place);
            sites.resize(page.lines.len(), place.map(|it| Site::of(loaded.source(), it)));
        }
        write_rest(&mut page, clashes.len() - shown.len());
        page.lines.pop_if(|line| line.text.is_empty());
        sites.resize(page.lines.len(), None);
        Ok(Self { status, summary, lines: page.lines.into_iter().zip(sites).collect() })
    }
}

const NONE: &str = "no conflicts";

fn verdict(table: &Table) -> (Status, String) {
    let count: usize = table.conflict_counts().iter().sum();
    let told = if count == 0 { NONE.to_owned() } else { counted(count, "conflict") };
    if !refusals(table).is_empty() {
        (Status::Fails, format!("Bison refuses it; {told}"))
    } else if table.doubt().is_some() {
        (Status::Open, format!("{told}, in doubt"))
    } else if count == 0 {
        (Status::Holds, told)
    } else if table.expected() != [None; 2] {
        (Status::Holds, format!("{told}, as expected"))
    } else {
        (Status::Fails, told)
    }
}

//! The rows of the review: a summary, and then each section that has something to tell.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::formats::Reading;
use crate::source::Severity;
use crate::text::{self, counted, printable, shortened};
use crate::tui::paint::counts;
use crate::tui::pane::{Context, Effect, Reply, WhyText};
use crate::tui::{diff_line, problems, theme, verdicts};
use crate::workbench::Side;
use crate::workbench::analysis::Conflicts;
use crate::workbench::report::View;
use crate::workbench::shown_diff::ShownDiff;

/// Rows of one section, past which the others would be out of reach.
const MAX_ROWS: usize = 300;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Problems,
    Changes,
    Conflicts,
    Dead,
    Passes,
}

/// Its numbers are places in the report that it was made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReviewRow {
    Summary(Section),
    /// On the language against the baseline's.
    Verdict,
    /// A sentence of the baseline alone, or of the text alone.
    Lost,
    Gained,
    Gap,
    Heading(Section),
    Problem(usize),
    /// Of a section of the diff.
    Remark(usize),
    Change(usize, Side),
    /// A line of the page of conflicts.
    Conflict(usize),
    Dead(usize),
    LeftOut(Section, usize),
}

fn reading(context: Context<'_>) -> Option<&Reading> {
    context.report.reading.as_deref().filter(|_| !context.report.is_blank())
}

fn edits(context: Context<'_>) -> Option<&ShownDiff> {
    let (view, diff) = context.report.changes.as_ref()?;
    (*view == View::Edits && context.baseline.is_some()).then_some(diff)
}

fn conflicts(context: Context<'_>) -> Option<&Conflicts> {
    context.verdicts()?.conflicts.as_deref()
}

fn change_rows(diff: &ShownDiff) -> Vec<ReviewRow> {
    let mut rows = Vec::new();
    for (at, section) in diff.sections.iter().enumerate() {
        rows.extend(section.remark.as_ref().map(|_| ReviewRow::Remark(at)));
        for place in section.changed.clone() {
            rows.extend(diff.fate(place).sides().iter().map(|&it| ReviewRow::Change(place, it)));
        }
    }
    rows
}

pub fn all(context: Context<'_>, is_in_git: bool) -> Vec<ReviewRow> {
    use ReviewRow::Summary;
    let (report, has_baseline) = (context.report, context.baseline.is_some());
    let diagnostics = reading(context).map_or(&[][..], |it| &it.diagnostics);
    let mut problems: Vec<_> = diagnostics.iter().map(|it| it.severity).zip(0..).collect();
    problems.sort_unstable();
    let has_table = report.pass_work.as_ref().is_some_and(|it| Conflicts::are_known(&it.loaded));

    let mut rows = vec![Summary(Section::Problems)];
    rows.extend((has_baseline || is_in_git).then_some(Summary(Section::Changes)));
    rows.extend(has_baseline.then_some(ReviewRow::Verdict));
    let [lost, gained] = verdicts::lost_and_gained(context);
    rows.extend(lost.map(|_| ReviewRow::Lost));
    rows.extend(gained.map(|_| ReviewRow::Gained));
    rows.extend(has_table.then_some(Summary(Section::Conflicts)));
    rows.extend((!report.dead.is_empty()).then_some(Summary(Section::Dead)));
    rows.push(Summary(Section::Passes));

    let conflict_lines = conflicts(context).map_or(0, |it| it.lines.len());
    let sections = [
        (Section::Problems, problems.into_iter().map(|(_, at)| ReviewRow::Problem(at)).collect()),
        (Section::Changes, edits(context).map(change_rows).unwrap_or_default()),
        (Section::Conflicts, (0..conflict_lines).map(ReviewRow::Conflict).collect()),
        (Section::Dead, (0..report.dead.len()).map(ReviewRow::Dead).collect()),
    ];
    for (section, own) in sections.into_iter().filter(|(_, own)| !own.is_empty()) {
        rows.extend([ReviewRow::Gap, ReviewRow::Heading(section)]);
        let shown = if section == Section::Conflicts { own.len() } else { own.len().min(MAX_ROWS) };
        rows.extend(&own[..shown]);
        rows.extend((shown < own.len()).then(|| ReviewRow::LeftOut(section, own.len() - shown)));
    }
    rows
}

fn marked((mark, style): (&str, Style), text: &str) -> Line<'static> {
    let text = printable(&shortened(text, 1000)).into_owned();
    Line::from(vec![Span::styled(format!("{mark} "), style), Span::raw(text)])
}

const FINE: (&str, Style) = ("✓", theme::GOOD);
const PENDING: (&str, Style) = ("…", theme::FAINT);

fn problems_summary(context: Context<'_>) -> Line<'static> {
    let Some(reading) = reading(context) else {
        return marked(PENDING, if context.report.is_blank() { "no rules yet" } else { "reading" });
    };
    let Some((worst, _)) = problems::worst(reading) else { return marked(FINE, "no problems") };
    let kinds =
        [Severity::Error, Severity::Warning, Severity::Note].into_iter().filter_map(|kind| {
            let count = reading.of_severity(kind).count();
            (count > 0).then(|| counted(count, kind.name()))
        });
    marked(theme::severity(worst), &Vec::from_iter(kinds).join(", "))
}

/// What the changes are measured from.
fn since(context: Context<'_>) -> &'static str {
    match context.baseline {
        Some(baseline) if !baseline.reading.name.starts_with("HEAD:") => "from the baseline",
        _ => "since the last commit",
    }
}

fn changes_summary(context: Context<'_>) -> Line<'static> {
    let since = since(context);
    match edits(context) {
        None if context.baseline.is_none() => marked(FINE, "as last committed"),
        None => marked(PENDING, "changes"),
        Some(diff) if diff.is_empty() => marked(FINE, &format!("no rule changed {since}")),
        Some(diff) => {
            let (removed, added) = diff.changes.totals();
            let spans = counts(removed, added, false).into_iter();
            spans.chain([Span::raw(format!(" {since}"))]).collect()
        }
    }
}

fn summary(section: Section, context: Context<'_>) -> Line<'static> {
    match section {
        Section::Problems => problems_summary(context),
        Section::Changes => changes_summary(context),
        Section::Conflicts => match conflicts(context) {
            Some(conflicts) => marked(theme::status(conflicts.status), &conflicts.summary),
            None => marked(PENDING, "Bison's conflicts"),
        },
        Section::Dead => {
            let dead = counted(context.report.dead.len(), "dead alternative");
            marked(theme::severity(Severity::Note), &dead)
        }
        Section::Passes => {
            let key = if context.has_focus { "p" } else { "Shift+Tab" };
            let key = Span::styled(key, theme::KEY);
            Line::from(vec![Span::styled("▸ ", theme::FAINT), key, Span::raw(" runs the passes")])
        }
    }
}

fn heading(section: Section, context: Context<'_>) -> String {
    match section {
        Section::Changes => format!("Changed {}", since(context)),
        Section::Problems => "Problems and notes".to_owned(),
        Section::Dead => "In no sentence".to_owned(),
        _ => format!("{section:?}"),
    }
}

fn on_line(reading: &Reading, span: text::Span, told: &str) -> String {
    format!("{}: {told}", reading.file().line_of(span))
}

impl ReviewRow {
    pub fn line(self, context: Context<'_>, name_width: usize) -> Line<'static> {
        self.try_line(context, name_width).unwrap_or_default()
    }

    fn try_line(self, context: Context<'_>, name_width: usize) -> Option<Line<'static>> {
        Some(match self {
            Self::Summary(section) => summary(section, context),
            Self::Verdict => match verdicts::comparison(context) {
                Some(line) => marked(theme::status(line.status), &line.label),
                None => marked(PENDING, "comparing"),
            },
            Self::Lost | Self::Gained => {
                let [lost, gained] = verdicts::lost_and_gained(context);
                let (label, text) =
                    if self == Self::Lost { ("  lost:", lost) } else { ("  gained:", gained) };
                marked((label, theme::FAINT), &text?)
            }
            Self::Gap => Line::default(),
            Self::Heading(section) => Line::styled(heading(section, context), theme::KEY),
            Self::Problem(at) => {
                let reading = reading(context)?;
                let problem = &reading.diagnostics[at];
                let told = match problems::is_about_whole_file(problem) {
                    true => problem.message.clone(),
                    false => on_line(reading, problem.span, &problem.message),
                };
                marked(theme::severity(problem.severity), &told)
            }
            Self::Remark(at) => {
                diff_line::paint_remark(edits(context)?.sections[at].remark.as_ref()?)
            }
            Self::Change(place, side) => diff_line::paint(edits(context)?, place, side, name_width),
            Self::Conflict(at) => {
                let (line, _) = &conflicts(context)?.lines[at];
                Line::styled(line.text.clone(), theme::tone(line.tone))
            }
            Self::Dead(at) => {
                let (reading, span) = (reading(context)?, context.report.dead[at]);
                let line = reading.line(reading.place_of(span).0).trim().replace('\t', " ");
                marked(theme::severity(Severity::Note), &on_line(reading, span, &line))
            }
            Self::LeftOut(section, count) => {
                let way = match section {
                    Section::Problems => "; F8 visits each",
                    Section::Changes => "; d shows all",
                    _ => "",
                };
                Line::styled(format!("… and {} more{way}", text::grouped(count)), theme::FAINT)
            }
        })
    }

    /// Goes to what it is about.
    pub fn visit(self, context: Context<'_>) -> Reply {
        let go_to = |span| Some(Effect::GoTo(problems::place_of(reading(context)?, span)));
        let effect = match self {
            Self::Problem(at) => reading(context).and_then(|it| go_to(it.diagnostics[at].span)),
            Self::Dead(at) => go_to(context.report.dead[at]),
            Self::Change(place, side) => {
                let diff = edits(context).ok_or("The changes are still being worked out.")?;
                return diff_line::visit(diff, &diff.story(place, side), side);
            }
            Self::Conflict(at) => {
                conflicts(context).and_then(|it| it.lines[at].1.clone()).map(Effect::Visit)
            }
            Self::LeftOut(Section::Changes, _) => Some(Effect::ShowDiff),
            _ => None,
        };
        effect.ok_or_else(|| "This row is about no one line. Up and Down select another.".into())
    }

    pub fn explain(self, context: Context<'_>) -> Option<WhyText> {
        let (title, text) = match self {
            Self::Problem(at) => {
                let reading = reading(context)?;
                return Some(problems::explain_unfixed(reading, &reading.diagnostics[at]));
            }
            Self::Verdict
            | Self::Lost
            | Self::Gained
            | Self::Summary(Section::Changes)
            | Self::Change(..)
            | Self::Remark(_)
                if context.baseline.is_some() =>
            {
                return verdicts::explain_pressing(context);
            }
            Self::Summary(Section::Passes) => (
                "Passes",
                "They rewrite the rules without ε, unit rules and useless symbols, or into a \
                 normal form. Your file stays as it is, and r in Passes comes back here.",
            ),
            Self::Summary(Section::Conflicts) | Self::Conflict(_) => (
                "Conflicts",
                "As Bison would report them, with precedence. Enter goes to the alternative that \
                 is reduced, and F6 has the tables.",
            ),
            Self::Summary(Section::Dead) | Self::Dead(_) => (
                "In no sentence",
                "The start symbol never reaches these, or they never end. F10 removes them.",
            ),
            _ if context.has_focus => {
                ("Getting around", "Enter on a row goes to its section, or to its line.")
            }
            _ => (
                "Getting around",
                "Tab moves to the review. Enter on a row there goes to its section, or to its line.",
            ),
        };
        Some(WhyText::plain(title, text))
    }
}

//! The grammar after the step that the sidebar has selected, or after all, grouped with `|`.

use std::ops::Range;
use std::sync::Arc;

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use crate::formats::{Highlight, plain};
use crate::grammar::{Grammar, Id, IdVec, NonterminalId, RuleId, SymbolKind, TerminalId, ids};
use crate::passes::Run;
use crate::text::{counted, grouped};
use crate::tui::key::Key;
use crate::tui::list::{PageScroll, round_from};
use crate::tui::paint::{draw_notice, draw_shifted, footnote, open};
use crate::tui::pane::{Context, Effect, Pane, PaneCommand, Room, WhyText, command};
use crate::tui::query::Query;
use crate::tui::{theme, verdicts};

/// Symbols of one alternative that are drawn, which is more than scrolling sideways reaches with ease.
const MAX_SYMBOLS: usize = 1000;
/// Under a longer name, the bars do not wait for the arrow's column.
const MAX_INDENT: usize = 12;

#[rustfmt::skip]
const COMMANDS: &[PaneCommand<ResultPane>] = &[
    command(&["g"], "diff", "Show the diff in place of the grammar", |_, _| Ok(Effect::ShowDiff)),
    command(&["n", "Space"], "next step", "Show the grammar after the next step", |_, _| Ok(Effect::TurnStep { forwards: true })),
    command(&["p"], "previous", "Show the grammar after the previous step", |_, _| Ok(Effect::TurnStep { forwards: false })),
    command(&["/"], "find", "Find in the result…", |_, _| Ok(Effect::AskToFind)),
];

/// One stage of a run, cut into rows. Their text is made only when they are in view.
#[derive(Debug)]
struct Listing {
    run: Arc<Run>,
    stage: usize,
    width: u16,
    /// The rules on each row, which have one left side.
    rows: Vec<Range<usize>>,
}

fn indent(name: &str) -> usize {
    if name.width() > MAX_INDENT { 4 } else { name.width() + 2 }
}

/// Fills each row with as many alternatives as fit, and at least one.
fn rows_of(grammar: &Grammar, width: usize) -> Vec<Range<usize>> {
    let terminals: IdVec<TerminalId, _> =
        ids::<TerminalId>(grammar.terminal_count()).map(|id| grammar.show(id).width()).collect();
    let names: IdVec<NonterminalId, _> =
        grammar.nonterminals().map(|id| grammar.show(id).width()).collect();
    let mut rows: Vec<Range<usize>> = Vec::new();
    for lhs in grammar.listing_order() {
        let mut used = names[lhs] + " -".len();
        for (at, rule) in grammar.rules_of(lhs).enumerate() {
            let symbols = rule.rhs.iter().map(|symbol| match symbol.kind() {
                SymbolKind::Terminal(id) => 1 + terminals[id],
                SymbolKind::Nonterminal(id) => 1 + names[id],
            });
            // With its bar, or the head of its arrow.
            let (own, index) = (1 + symbols.sum::<usize>().max(2), rule.id.index());
            match rows.last_mut().filter(|_| at > 0 && used + 1 + own <= width) {
                Some(row) => (row.end, used) = (index + 1, used + 1 + own),
                None => {
                    rows.push(index..index + 1);
                    used = own + if at == 0 { used } else { indent(&grammar.show(lhs)) };
                }
            }
        }
    }
    rows
}

impl Listing {
    fn grammar(&self) -> &Grammar {
        self.run.stage(self.stage)
    }

    fn line(&self, row: usize) -> Line<'static> {
        let (grammar, rules) = (self.grammar(), self.rows[row].clone());
        let operator = |text| Span::styled(text, theme::highlight(Highlight::Operator));
        let mut spans = Vec::new();
        for rule in rules.map(|index| grammar.rule(RuleId::new(index))) {
            let name = grammar.show(rule.lhs);
            if grammar.rules_of(rule.lhs).next().is_some_and(|first| first.id == rule.id) {
                let name = Span::styled(name.into_owned(), theme::highlight(Highlight::Definition));
                spans.extend([name, operator(" ->")]);
            } else {
                let gap = if spans.is_empty() { indent(&name) } else { 1 };
                spans.extend([Span::raw(" ".repeat(gap)), operator("|")]);
            }
            spans.extend(rule.rhs.is_empty().then(|| operator(" ε")));
            for &symbol in rule.rhs.iter().take(MAX_SYMBOLS) {
                let style = theme::highlight(Highlight::of(symbol));
                spans.push(Span::styled(format!(" {}", grammar.show(symbol)), style));
            }
            spans.extend((rule.rhs.len() > MAX_SYMBOLS).then(|| Span::raw(" …")));
        }
        Line::from(spans)
    }
}

#[derive(Debug, Default)]
pub struct ResultPane {
    listing: Option<Listing>,
    scroll: PageScroll,
    /// The row that the last search found.
    found: Option<usize>,
}

impl ResultPane {
    /// Cuts the rows again if they are out of date.
    fn follow(&mut self, context: Context<'_>, width: u16) {
        let Some(run) = context.report.pass_work.as_ref().map(|it| &it.run) else {
            return *self = Self::default();
        };
        let stage = context.request.view.steps(run).end;
        let known = self.listing.as_ref();
        if known
            .is_some_and(|it| Arc::ptr_eq(&it.run, run) && (it.stage, it.width) == (stage, width))
        {
            return;
        }
        let rows = rows_of(run.stage(stage), width.into());
        self.listing = Some(Listing { run: Arc::clone(run), stage, width, rows });
        self.found = None;
    }

    fn title(&self, context: Context<'_>) -> String {
        let Some(Listing { run, stage, .. }) = &self.listing else { return "Result".to_owned() };
        let is_whole = context.request.view.steps(run).start == 0 && run.refused.is_none();
        match stage.checked_sub(1) {
            None => "Result: no pass ran".to_owned(),
            Some(last) if is_whole && last > 0 && *stage == run.steps.len() => {
                "Result: all passes".to_owned()
            }
            Some(last) => format!("Result: after {}", run.steps[last].pass.name),
        }
    }
}

impl Pane for ResultPane {
    fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, context: Context<'_>) {
        self.follow(context, area.width.saturating_sub(2));
        let block = context.result_frame(&self.title(context));
        let Some(listing) = &self.listing else {
            let inner = open(frame, block, area);
            return draw_notice(frame, inner, &context.awaited("The result"));
        };
        let rows = self.scroll.visible(listing.rows.len(), area.height.saturating_sub(2));
        let mut note = counted(listing.grammar().rule_count(), "rule");
        if rows.len() < listing.rows.len() {
            note += &format!(" · {}/{}", grouped(rows.end), grouped(listing.rows.len()));
        }
        let inner = open(frame, block.title_bottom(footnote(&note)), area);
        if listing.rows.is_empty() {
            return draw_notice(frame, inner, "No rule is left, so the language is empty.");
        }
        let lines = rows.map(|row| match self.found == Some(row) {
            true => Line::styled(listing.line(row).to_string(), theme::SELECTED),
            false => listing.line(row),
        });
        draw_shifted(frame, inner, lines.collect(), self.scroll.left);
    }

    fn commands() -> &'static [PaneCommand<Self>] {
        COMMANDS
    }

    fn press(&mut self, key: &Key, _: Context<'_>) {
        self.scroll.press(&key.name);
    }

    fn scroll(&mut self, rows: isize, _: Context<'_>) {
        self.scroll.by(rows);
    }

    fn hide(&mut self) {
        *self = Self::default();
    }

    fn room(&mut self, context: Context<'_>, _: u16) -> Room {
        // A row for each rule is the most that it can need, at any width.
        let rules = context.run().map_or(0, |run| run.output().rule_count());
        Room { is_wide: true, ..Room::around(64, rules) }
    }

    fn explain(&mut self, context: Context<'_>, _: bool) -> Option<WhyText> {
        let text = "The grammar after what is selected in Passes, with the start symbol first. \
                    Ctrl+C copies it from here.";
        verdicts::explain_refusal(context).or_else(|| Some(WhyText::plain("Result", text)))
    }

    fn selection(&mut self, _: Context<'_>) -> Option<String> {
        Some(plain::write(self.listing.as_ref()?.grammar(), None))
    }

    fn is_searchable(&self) -> bool {
        true
    }

    fn find(&mut self, query: Query<'_>, _: Context<'_>) -> bool {
        let Some(listing) = &self.listing else { return false };
        let here = self.found.unwrap_or(self.scroll.rows.top).min(listing.rows.len());
        let mut rows = round_from(here, listing.rows.len(), query.forwards);
        self.found = rows.find(|&row| query.matches(&listing.line(row).to_string()));
        self.found.inspect(|&row| self.scroll.rows.jump_to(row)).is_some()
    }
}

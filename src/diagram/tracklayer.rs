//! Makes one name's track, from its definitions as written or from a grammar's rules.

use super::atlas::Atlas;
use super::loops;
use super::track::{Stop, StopKind, Track};
use crate::grammar::{Alphabet, Grammar, NonterminalId, Symbol, SymbolKind, Terminal};
use crate::source::{Definition, Expr, ExprKind, Role, Source};
use crate::text::{Span, grouped, is_word_char, quoted};

/// Levels of choices, sequences and repeats. It bounds all recursion over a track.
const MAX_DEPTH: usize = 60;
/// Stops past the limit that may be spent on finishing an alternative.
const GRACE: usize = 50;

pub struct Tracklayer<'a> {
    atlas: &'a Atlas<'a>,
    stops: usize,
}

/// Where an expression is written.
#[derive(Clone, Copy)]
struct Surroundings<'a> {
    source: &'a Source,
    definition: &'a Definition,
    /// The span of the expression around it.
    outer: Option<Span>,
    depth: usize,
}

impl<'a> Surroundings<'a> {
    /// Absent for what a reader made up, which has the span of its cause: a supplied rule, or
    /// the commas and spaces of ABNF's `#x`.
    fn spelling(self, expr: &Expr) -> Option<&'a str> {
        let text = self.source.text_at(self.definition.place(expr.span));
        let is_made_up = self.definition.role == Role::Supplied || self.outer == Some(expr.span);
        (!is_made_up && !text.is_empty()).then_some(text)
    }
}

impl<'a> Tracklayer<'a> {
    pub fn new(atlas: &'a Atlas<'a>) -> Self {
        Self { atlas, stops: 0 }
    }

    pub fn of_rules(&mut self, lhs: NonterminalId) -> Track {
        let rules = self.atlas.grammar.rules_of(lhs);
        Track::choice(self.lay_all(rules, 0, |layer, rule| layer.of_symbols(rule.rhs)))
    }

    pub fn of_definitions(&mut self, source: &Source, definitions: &[&Definition]) -> Track {
        let mut bodies = Vec::new();
        for &definition in definitions {
            let around = Surroundings { source, definition, outer: None, depth: 0 };
            bodies.extend(definition.alternatives().map(|(_, body)| (body, around)));
        }
        let lay = |layer: &mut Self, (body, around)| layer.of_expr(body, around);
        Track::choice(self.lay_all(bodies.into_iter(), 0, lay))
    }

    /// A track for each of `parts` while there is room, and then one that counts the rest.
    fn lay_all<T>(
        &mut self,
        mut parts: impl ExactSizeIterator<Item = T>,
        grace: usize,
        lay: impl Fn(&mut Self, T) -> Track,
    ) -> Vec<Track> {
        let mut tracks = Vec::new();
        while self.stops < self.atlas.manner.max_stops + grace
            && let Some(part) = parts.next()
        {
            tracks.push(lay(self, part));
        }
        tracks.extend((parts.len() > 0).then(|| Track::more(parts.len())));
        tracks
    }

    fn stop(&mut self, kind: StopKind, label: impl Into<String>, link: Option<&str>) -> Track {
        self.stops += 1;
        Track::Stop(Stop { kind, label: label.into(), link: link.map(String::from) })
    }

    fn of_symbols(&mut self, symbols: &[Symbol]) -> Track {
        let grammar = self.atlas.grammar;
        let are_letters =
            |&a: &Symbol, &b: &Symbol| letter(grammar, a).and(letter(grammar, b)).is_some();
        let runs: Vec<_> = symbols.chunk_by(are_letters).collect();
        Track::sequence(self.lay_all(runs.into_iter(), GRACE, Self::of_run))
    }

    /// One symbol, or letters in a row.
    fn of_run(&mut self, run: &[Symbol]) -> Track {
        let (grammar, link) = (self.atlas.grammar, self.atlas.link_of(run[0]));
        let terminal = match run[0].kind() {
            SymbolKind::Nonterminal(id) => {
                return self.stop(StopKind::Nonterminal, grammar.name(id), link);
            }
            SymbolKind::Terminal(id) => grammar.terminal(id),
        };
        let letters: Option<String> = run.iter().map(|&symbol| letter(grammar, symbol)).collect();
        let label = match (letters, terminal) {
            (Some(letters), _) => quoted(&letters),
            (None, Terminal::Word(word)) => word_label(word),
            (None, Terminal::Chars(set)) => set.to_string(),
        };
        self.stop(StopKind::Terminal, label, link)
    }

    fn of_expr(&mut self, expr: &Expr, around: Surroundings<'_>) -> Track {
        let spelling = around.spelling(expr);
        if let Some(text) = spelling.filter(|_| is_shorthand(expr)) {
            return self.stop(StopKind::Terminal, text, None);
        }
        let inside = Surroundings { outer: Some(expr.span), depth: around.depth + 1, ..around };
        let lay = |layer: &mut Self, part| layer.of_expr(part, inside);
        match if around.depth < MAX_DEPTH { &expr.kind } else { &ExprKind::TooDeep } {
            ExprKind::Name(name) => self.of_name(name, around),
            ExprKind::Word(word) if word.is_empty() => Track::BARE,
            ExprKind::Word(word) => {
                // The terminal may be a token's name, where the author wrote a literal.
                let literal = spelling.filter(|text| is_literal(text));
                let label = literal.map_or_else(|| word_label(word), String::from);
                let link = self.atlas.token_of(word, around.source, around.definition);
                self.stop(StopKind::Terminal, label, link)
            }
            ExprKind::Chars(set) => {
                let label = spelling.map_or_else(|| set.to_string(), String::from);
                self.stop(StopKind::Terminal, label, None)
            }
            ExprKind::Pattern(pattern) => {
                self.stop(StopKind::Terminal, spelling.unwrap_or(pattern), None)
            }
            ExprKind::Sequence(items) => match self.lay_all(items.iter(), GRACE, lay) {
                items if self.atlas.manner.finds_loops => loops::in_sequence(items),
                items => Track::sequence(items),
            },
            ExprKind::Choice(items) => Track::choice(self.lay_all(items.iter(), 0, lay)),
            ExprKind::Repeat { item, min, max } => {
                let is_lazy = around.definition.role.is_lexical()
                    && spelling.is_some_and(|text| text.ends_with("*?") || text.ends_with("+?"));
                repeated(lay(self, item), *min, *max, is_lazy)
            }
            ExprKind::Except(sides) => {
                let [kept, taken] = &**sides;
                let taken = around.source.shown(around.definition.place(taken.span), None);
                // The first remark shows where a longer first side begins.
                let opening = (!kept.is_leaf()).then(|| Track::stop(StopKind::Remark, "any"));
                let closing = Track::stop(StopKind::Remark, format!("but not {taken}"));
                Track::sequence(opening.into_iter().chain([lay(self, kept), closing]))
            }
            ExprKind::TooDeep => self.stop(StopKind::Cut, "… nested deeper", None),
        }
    }

    fn of_name(&mut self, name: &str, around: Surroundings<'_>) -> Track {
        let atlas = self.atlas;
        let is_nonterminal = match atlas.has(name) {
            true => !atlas.is_lexical(name) || around.definition.role.is_lexical(),
            false => atlas.grammar.find_nonterminal(name).is_some(),
        };
        let kind = if is_nonterminal { StopKind::Nonterminal } else { StopKind::Terminal };
        self.stop(kind, name, atlas.has(name).then_some(name))
    }
}

/// The character that `symbol` is, in a grammar of characters.
fn letter(grammar: &Grammar, symbol: Symbol) -> Option<&str> {
    match grammar.terminal(symbol.terminal()?) {
        Terminal::Word(word) if grammar.alphabet() == Alphabet::Characters => Some(word),
        _ => None,
    }
}

/// Whether all of `expr` is terminals that one piece of text stands for, as `~X` does.
fn is_shorthand(expr: &Expr) -> bool {
    let (ExprKind::Sequence(parts) | ExprKind::Choice(parts)) = &expr.kind else { return false };
    let is_terminal = |part: &Expr| matches!(part.kind, ExprKind::Word(_) | ExprKind::Chars(_));
    !parts.is_empty() && parts.iter().all(|part| part.span == expr.span && is_terminal(part))
}

fn is_literal(text: &str) -> bool {
    ['\'', '"', '/'].iter().any(|&mark| text.strip_prefix(mark).is_some_and(|it| it.contains(mark)))
}

/// Punctuation is quoted, or it would be lost among the rails and brackets.
fn word_label(word: &str) -> String {
    if word.chars().all(is_word_char) { word.to_owned() } else { quoted(word) }
}

fn repeated(item: Track, min: u64, max: Option<u64>, is_lazy: bool) -> Track {
    let times = |count: String| Track::stop(StopKind::Remark, format!("{count} times"));
    let once_or_more = match (min, max) {
        (_, Some(0)) => return Track::BARE,
        (_, Some(1)) => item,
        (0 | 1, None) if is_lazy => item.looped(Track::stop(StopKind::Remark, "as few as fit")),
        (0 | 1, None) => item.looped(Track::BARE),
        (_, None) => item.looped(times(format!("at least {}", grouped(min)))),
        (0 | 1, Some(max)) => item.looped(times(format!("at most {}", grouped(max)))),
        (_, Some(max)) if max == min => item.looped(times(grouped(max))),
        (_, Some(max)) => item.looped(times(format!("{} to {}", grouped(min), grouped(max)))),
    };
    if min == 0 { once_or_more.optional() } else { once_or_more }
}

//! A diagram as SVG.

use std::fmt::Write;

use indexmap::IndexSet;

use super::atlas::Atlas;
use super::grid::{
    ACROSS, BACKWARDS, Cell, Grid, LEFT_DOWN, LEFT_UP, PlacedStop, RIGHT_DOWN, RIGHT_UP, TERMINUS,
    UPRIGHT,
};
use super::label::{anchor, brief, columns, escaped};
use super::track::StopKind;
use crate::text::shortened;

pub const STYLE: &str = include_str!("diagram.css");

/// Half a cell, in pixels. A character of the style's font is a little narrower than a cell.
const HALF_WIDTH: usize = 4;
const HALF_HEIGHT: usize = 16;
const RADIUS: usize = 2 * HALF_WIDTH;
const STOP_HEIGHT: usize = 24;
const MARGIN: usize = 16;
/// Characters in the tip over a label that was cut short.
const MAX_TIP: usize = 1_000;

/// One diagram's elements, and the room that they take.
pub struct Picture {
    pub elements: String,
    pub width: usize,
    pub height: usize,
}

/// A document with the diagrams of `names`, one under another.
pub fn sheet(atlas: &Atlas<'_>, names: &IndexSet<&str>, width: usize) -> String {
    let (mut body, mut right, mut top) = (String::new(), 0, MARGIN);
    for &name in names {
        let Some(track) = atlas.track(name) else { continue };
        let picture = Picture::of(&Grid::of(&track, width), names);
        let (id, heading) = (anchor(name), brief(name));
        _ = writeln!(
            body,
            "<g id=\"{id}\" transform=\"translate({MARGIN} {})\">\n\
             <text class=\"heading\" y=\"-8\">{}</text>\n{}</g>",
            top + 24,
            escaped(&heading),
            picture.elements,
        );
        right = right.max(picture.width).max(10 * columns(&heading));
        top += 24 + picture.height + MARGIN;
    }
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"diagram\" {}>\n<style>\n{STYLE}</style>\n\
         <rect class=\"paper\" width=\"100%\" height=\"100%\"/>\n{body}</svg>\n",
        size_attributes(right + 2 * MARGIN, top)
    )
}

pub fn size_attributes(width: usize, height: usize) -> String {
    format!("width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\"")
}

/// The middle of a column.
fn x_of(column: usize) -> usize {
    (2 * column + 1) * HALF_WIDTH
}

impl Picture {
    /// A stop is a link if it leads to one of `drawn`.
    pub fn of(grid: &Grid<'_>, drawn: &IndexSet<&str>) -> Self {
        let (mut rails, mut marks, mut stops) = (String::new(), String::new(), String::new());
        for (at, row) in grid.rows.iter().enumerate() {
            let y = (2 * at + 1) * HALF_HEIGHT;
            add_straights(&row.cells, y, &mut rails);
            for (column, &cell) in row.cells.iter().enumerate() {
                add_bends(cell, x_of(column), y, &mut rails);
                add_mark(cell, x_of(column), y, &mut marks);
            }
            row.stops.iter().for_each(|placed| add_stop(placed, y, drawn, &mut stops));
        }
        Self {
            elements: format!(
                "<path class=\"rail\" d=\"{rails}\"/>\n<path class=\"mark\" d=\"{marks}\"/>\n{stops}"
            ),
            width: 2 * HALF_WIDTH * grid.width(),
            height: 2 * HALF_HEIGHT * grid.rows.len(),
        }
    }
}

/// Each runs between two cells that are not straight, up to where their bends begin.
fn add_straights(cells: &[Cell], y: usize, path: &mut String) {
    let inset = |column: usize| if cells[column] & TERMINUS != 0 { 0 } else { RADIUS };
    let mut start = 0;
    for run in cells.chunk_by(|a, b| a & ACROSS == b & ACROSS) {
        let end = start + run.len();
        if run[0] & ACROSS != 0 {
            let (left, right) = (x_of(start - 1) + inset(start - 1), x_of(end) - inset(end));
            _ = write!(path, "M{left} {y}H{right}");
        }
        start = end;
    }
}

fn add_bends(cell: Cell, x: usize, y: usize, path: &mut String) {
    let (top, bottom) = (y - HALF_HEIGHT, y + HALF_HEIGHT);
    if cell & UPRIGHT != 0 {
        _ = write!(path, "M{x} {top}V{bottom}");
    }
    let r = RADIUS as isize;
    let bends = [
        (LEFT_DOWN, bottom, -r, -r, 0),
        (RIGHT_DOWN, bottom, r, -r, 1),
        (LEFT_UP, top, -r, r, 1),
        (RIGHT_UP, top, r, r, 0),
    ];
    for (_, from, dx, dy, sweep) in bends.into_iter().filter(|bend| cell & bend.0 != 0) {
        _ = write!(path, "M{x} {from}V{}a{r} {r} 0 0 {sweep} {dx} {dy}", y as isize - dy);
    }
}

fn add_mark(cell: Cell, x: usize, y: usize, path: &mut String) {
    if cell & BACKWARDS != 0 {
        _ = write!(path, "M{} {y}l8 -4v8z", x - 4);
    }
    if cell & TERMINUS != 0 {
        _ = write!(path, "M{} {y}a4 4 0 0 0 8 0a4 4 0 0 0 -8 0", x - 4);
    }
}

fn add_stop(placed: &PlacedStop<'_>, y: usize, drawn: &IndexSet<&str>, out: &mut String) {
    let PlacedStop { stop, text, columns } = placed;
    let (class, rounding) = match stop.kind {
        StopKind::Nonterminal => ("nonterminal", 2),
        StopKind::Terminal => ("terminal", STOP_HEIGHT / 2),
        StopKind::Remark | StopKind::Cut => ("remark", 0),
    };
    let (x, width) = (2 * HALF_WIDTH * columns.start, 2 * HALF_WIDTH * columns.len());
    let tip = match *text == stop.label {
        true => String::new(),
        false => format!("<title>{}</title>", escaped(&shortened(&stop.label, MAX_TIP))),
    };
    let (tag, target) = match stop.link.as_deref().filter(|name| drawn.contains(name)) {
        Some(name) => ("a", format!(" href=\"#{}\"", anchor(name))),
        None => ("g", String::new()),
    };
    _ = writeln!(
        out,
        "<{tag} class=\"{class}\"{target}>{tip}\
         <rect x=\"{x}\" y=\"{}\" width=\"{width}\" height=\"{STOP_HEIGHT}\" rx=\"{rounding}\"/>\
         <text x=\"{}\" y=\"{}\">{}</text></{tag}>",
        y - STOP_HEIGHT / 2,
        x + width / 2,
        y + 4,
        escaped(text),
    );
}

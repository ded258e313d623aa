//! Keeps the README's picture equal to the real screen. `INSTA_UPDATE=always` redraws it.

use ratatui::buffer::{Buffer, Cell};
use ratatui::style::{Color, Modifier};

use super::*;

const PICTURE: &str = "docs/screen.svg";
const CELL: (usize, usize) = (9, 18);
const PAPER: &str = "#16161a";
const INK: &str = "#dcdcdc";

/// By xterm's table of 256 colours.
pub fn rgb_of(colour: Color) -> Option<[u8; 3]> {
    let level = |step: u8| if step == 0 { 0 } else { 55 + 40 * step };
    match colour {
        Color::Indexed(grey @ 232..) => Some([8 + 10 * (grey - 232); 3]),
        Color::Indexed(cube @ 16..) => {
            Some([(cube - 16) / 36, (cube - 16) / 6 % 6, (cube - 16) % 6].map(level))
        }
        _ => None,
    }
}

fn rgb(colour: Color) -> String {
    let code = |[red, green, blue]: [u8; 3]| format!("#{red:02x}{green:02x}{blue:02x}");
    rgb_of(colour).map_or(INK.to_owned(), code)
}

/// A word or a gap in one style, placed by itself so that no font's widths can shift it.
fn run(cells: &[Cell], column: usize, row: usize) -> String {
    let (has, mut ink) = (|modifier| cells[0].modifier.contains(modifier), rgb(cells[0].fg));
    let mut out = String::new();
    if has(Modifier::REVERSED) {
        let (x, y, width, height) = (column * CELL.0, row * CELL.1, cells.len() * CELL.0, CELL.1);
        out += &format!("<rect x='{x}' y='{y}' width='{width}' height='{height}' fill='{ink}'/>");
        ink = PAPER.to_owned();
    }
    let text = cells
        .iter()
        .map(Cell::symbol)
        .collect::<String>()
        .replace('&', "&amp;")
        .replace('<', "&lt;");
    let looks = [
        (Modifier::BOLD, " font-weight='bold'"),
        (Modifier::ITALIC, " font-style='italic'"),
        (Modifier::UNDERLINED, " text-decoration='underline'"),
    ];
    let look: String =
        looks.into_iter().filter(|&(modifier, _)| has(modifier)).map(|(_, look)| look).collect();
    if !text.trim().is_empty() {
        let (x, y, width) = (column * CELL.0, row * CELL.1 + 14, cells.len() * CELL.0);
        out +=
            &format!("<text x='{x}' y='{y}' textLength='{width}' fill='{ink}'{look}>{text}</text>");
    }
    out
}

fn svg(buffer: &Buffer) -> String {
    let (width, height) =
        (usize::from(buffer.area.width) * CELL.0, usize::from(buffer.area.height) * CELL.1);
    let mut out = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {width} {height}' font-size='15' \
         font-family='DejaVu Sans Mono, Menlo, Consolas, monospace'>\n<rect width='100%' height='100%' fill='{PAPER}'/>\n"
    );
    for (row, cells) in buffer.content.chunks(usize::from(buffer.area.width)).enumerate() {
        let mut column = 0;
        for cells in cells
            .chunk_by(|a, b| a.style() == b.style() && (a.symbol() == " ") == (b.symbol() == " "))
        {
            out += &run(cells, column, row);
            column += cells.len();
        }
        out.push('\n');
    }
    out + "</svg>\n"
}

#[test]
fn the_readme_shows_the_real_screen() {
    let mut user = User::start(launch(), None);
    user.resize(132, 36).press("Tab Down Down Down Down Down");
    let picture = svg(user.terminal.backend().buffer());
    if std::env::var_os("INSTA_UPDATE").is_some_and(|when| when == "always") {
        std::fs::write(PICTURE, &picture).unwrap();
    }
    assert!(std::fs::read_to_string(PICTURE).unwrap() == picture, "{PICTURE} shows another screen");
}

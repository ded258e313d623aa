//! One HTML page of diagrams, which needs no script and no other file.

use std::fmt::Write;

use indexmap::IndexSet;

use super::USUAL_WIDTH;
use super::atlas::{Atlas, Manner};
use super::grid::Grid;
use super::label::{anchor, brief, escaped};
use super::svg::{self, Picture, size_attributes};
use crate::formats::{Lineage, LoadedGrammar};
use crate::source::file_name;
use crate::text::{counted, grouped, listed, shortened};

const STYLE: &str = include_str!("page.css");
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'";
const LEGEND: &str = "Follow a track from left to right, and back where an arrow says so. \
                      A round stop is a terminal, and a square one is another rule.";

/// Of one name's text: the lines shown without a click, those shown at all, and their length.
const OPEN_LINES: usize = 12;
const MAX_LINES: usize = 2_000;
const MAX_LINE_LENGTH: usize = 2_000;
const MAX_USERS: usize = 200;

/// The name of the file, without the folders of the machine that it is on.
pub fn title(loaded: &LoadedGrammar) -> String {
    let path = loaded.source().opened().path.as_deref();
    let name = path.map_or_else(|| loaded.reading.name.clone(), file_name);
    match loaded.lineage() {
        Lineage::AsRead | Lineage::Lenient => name,
        Lineage::Rewritten => format!("{name}, after the passes"),
    }
}

/// Every rule and token rule, drawn in the usual way.
pub fn whole_page(loaded: &LoadedGrammar) -> String {
    let atlas = Atlas::of(loaded, Manner::default());
    page(&atlas, &atlas.names().collect(), &title(loaded), USUAL_WIDTH)
}

/// The diagrams of `names`, each with the names that use it and its text.
pub fn page(atlas: &Atlas<'_>, names: &IndexSet<&str>, title: &str, width: usize) -> String {
    let users = atlas.users();
    let (mut index, mut main) = (String::new(), String::new());
    let (tokens, rules): (Vec<&str>, Vec<&str>) = names.iter().partition(|it| atlas.is_lexical(it));
    for (heading, group) in [("Rules", rules), ("Tokens", tokens)] {
        if !group.is_empty() {
            _ = writeln!(index, "<h2>{heading}</h2>");
            _ = writeln!(main, "<h2>{heading}</h2>");
        }
        for name in group {
            let Some(track) = atlas.track(name) else { continue };
            let picture = Picture::of(&Grid::of(&track, width), names);
            let (id, link) = (anchor(name), mention(name, names));
            _ = writeln!(index, "{link}");
            _ = writeln!(
                main,
                "<section id=\"{id}\">\n<h3><a href=\"#{id}\">{}</a></h3>\n\
                 <figure><svg class=\"diagram\" {}>\n{}</svg></figure>\n{}{}</section>",
                escaped(name),
                size_attributes(picture.width, picture.height),
                picture.elements,
                used_by(&users[name], names),
                definition(atlas.lines(name)),
            );
        }
    }
    let (title, diagram_style) = (escaped(title), svg::STYLE);
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\"/>\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\"/>\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"/>\n\
         <title>{title}</title>\n<style>\n{STYLE}{diagram_style}</style>\n</head>\n<body>\n\
         <nav>\n{index}</nav>\n<main>\n<h1>{title}</h1>\n<p>{LEGEND}</p>\n{main}</main>\n\
         </body>\n</html>\n"
    )
}

/// A link if `name` is on the page. Its direction is its own, so it reorders nothing beside it.
fn mention(name: &str, drawn: &IndexSet<&str>) -> String {
    let text = format!("<bdi>{}</bdi>", escaped(&brief(name)));
    if drawn.contains(name) { format!("<a href=\"#{}\">{text}</a>", anchor(name)) } else { text }
}

fn used_by(users: &[&str], drawn: &IndexSet<&str>) -> String {
    match listed(users.iter().map(|user| mention(user, drawn)), MAX_USERS) {
        users if users.is_empty() => "<p>No other rule uses it.</p>\n".to_owned(),
        users => format!("<p>Used by {users}.</p>\n"),
    }
}

fn definition(mut lines: impl Iterator<Item = String>) -> String {
    let escaped_line = |line: String| {
        let parts: Vec<_> = shortened(&line, MAX_LINE_LENGTH).split('\t').map(escaped).collect();
        parts.join("\t")
    };
    let mut shown: Vec<_> = lines.by_ref().take(MAX_LINES).map(escaped_line).collect();
    let rest = lines.count();
    let count = shown.len() + rest;
    shown.extend((rest > 0).then(|| format!("… {} more", grouped(rest))));
    let text = format!("<pre>{}</pre>", shown.join("\n"));
    match count {
        0 => "<p>The notation supplies this rule.</p>\n".to_owned(),
        1..=OPEN_LINES => text + "\n",
        _ => format!("<details><summary>{}</summary>{text}</details>\n", counted(count, "line")),
    }
}

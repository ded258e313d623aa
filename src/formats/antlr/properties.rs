//! The Unicode properties of `\p{…}`, under the names that ANTLR gives them.

use std::sync::LazyLock;

use super::blocks;
use crate::grammar::{CharSet, class_members};

pub fn members(name: &str) -> Option<CharSet> {
    let name = simplified(name);
    let class = match name.split_once('=').unwrap_or(("", &name)) {
        ("ea" | "eastasianwidth", width) => return of_width(width),
        ("blk" | "block", name) => return blocks::members(name),
        ("emojipresentation", "emojidefault") => r"[\p{Emoji}&&\p{Emoji_Presentation}]",
        ("emojipresentation", "textdefault") => r"[\p{Emoji}--\p{Emoji_Presentation}]",
        ("emojipresentation", "text") => r"\P{Emoji}",
        ("", "emojirk") => r"[\p{Regional_Indicator}*#0-9\u{a9}\u{ae}\u{2122}\u{3030}\u{303d}]",
        ("", "emojinrk") => return Some(members("Emoji")?.minus(&members("EmojiRK")?)),
        ("", "ep") => r"\p{Extended_Pictographic}",
        ("" | "gc" | "generalcategory", "cs" | "surrogate") => return Some(CharSet::default()),
        // POSIX's classes, as Unicode's report on regular expressions widens them.
        ("", "alnum") => r"[\p{Alphabetic}\p{Nd}]",
        ("", "blank") => r"[\p{Zs}\t]",
        ("", "graph") => r"[^\s\p{Cc}\p{Cn}]",
        ("", "print") => r"[[^\s\p{Cc}\p{Cn}]\p{Zs}]",
        ("", "xdigit") => r"[\p{Hex_Digit}\p{Nd}]",
        // Elsewhere this is `Cc` alone.
        ("", "control") => r"\p{C}",
        _ => {
            let known = class_members(&format!("\\p{{{name}}}"));
            return known.or_else(|| blocks::members(name.strip_prefix("in")?));
        }
    };
    class_members(class)
}

fn simplified(name: &str) -> String {
    name.to_lowercase().replace(['_', '-', ' '], "")
}

fn of_width(name: &str) -> Option<CharSet> {
    /// Runs of characters of one East Asian width.
    static RUNS: LazyLock<Vec<(&str, (u32, u32))>> = LazyLock::new(|| {
        let mut runs: Vec<(&str, (u32, u32))> = Vec::new();
        for code in ('\0'..=char::MAX).map(u32::from) {
            match (east_asian_width::east_asian_width_type(code), runs.last_mut()) {
                (width, Some((same, (_, last)))) if width == *same => *last = code,
                (width, _) => runs.push((width, (code, code))),
            }
        }
        runs
    });
    let name = match name {
        "a" => "ambiguous",
        "f" => "fullwidth",
        "h" => "halfwidth",
        "n" => "neutral",
        "na" => "narrow",
        "w" => "wide",
        _ => name,
    };
    let runs = RUNS.iter().filter(|(width, _)| *width == name);
    Some(CharSet::of(runs.map(|&(_, run)| run))).filter(|set| !set.is_empty())
}

//! The marks for a spreadsheet, in which a student's text stays text.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use anyhow::{Result, bail};

use super::gathering::Submission;
use super::{Marked, wording};
use crate::compare::Surplus;
use crate::course::forms::Form;
use crate::formats::LoadedGrammar;
use crate::text::{is_space, printable};

/// The columns that come before one for each form, and those that come after.
const FIRST_COLUMNS: &str = "file,verdict,score,missing,extra,repair";
const LAST_COLUMNS: &str = "reason,warnings";
const FORMULA_SIGNS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];
const NOTICES_SHOWN: usize = 30;

pub fn text(marks: &[Marked], forms: &[&Form]) -> String {
    let form_columns: String = forms.iter().map(|form| format!("{},", form.name)).collect();
    let mut text = format!("{FIRST_COLUMNS},{form_columns}{LAST_COLUMNS}\n");
    for marked in marks {
        text += &(row(marked, forms.len()).join(",") + "\n");
    }
    text
}

fn row(Marked { file, grade }: &Marked, form_count: usize) -> Vec<String> {
    let mistake = grade.mistake.as_ref();
    let sentence = |surplus: &Surplus| surplus.sentence().map(wording::sentence);
    let mut cells = vec![cell(file), grade.standing.name().to_owned(), wording::score(grade)];
    let findings = [
        mistake.and_then(|it| sentence(&it.missing)),
        mistake.and_then(|it| sentence(&it.extra)),
        mistake.and_then(|it| it.repair.as_ref()).map(wording::repair),
    ];
    cells.extend(findings.map(|it| cell(&it.unwrap_or_default())));
    cells.extend((0..form_count).map(|at| {
        let word = grade.forms.get(at).map_or("", |form| match form.judgement.holds() {
            Some(true) => "yes",
            Some(false) => "no",
            None => "undecided",
        });
        word.to_owned()
    }));
    let faults = grade.forms.iter().filter_map(wording::form_fault);
    let reasons: Vec<_> = grade.reason.clone().into_iter().chain(faults).collect();
    let notices = wording::notices(grade, NOTICES_SHOWN).into_iter().map(|(_, text)| text);
    cells.extend([reasons, notices.collect()].map(|all| cell(&all.join("; "))));
    cells
}

/// `text` on one line and in quotes, with a `'` wherever a formula or a number could begin. That is
/// after a separator too, since a spreadsheet that expects another separator heeds no quotes.
fn cell(text: &str) -> String {
    if text.is_empty() {
        return String::new();
    }
    let is_like_number = text.contains(|c: char| c.is_ascii_digit())
        && !text.contains(|c: char| c.is_alphabetic() && !matches!(c, 'e' | 'E'));
    let mut cell = String::from('"');
    for (at, part) in printable(text).split_inclusive([',', ';']).enumerate() {
        let bare = part.trim_start_matches(|c| is_space(c) || c == '"');
        if bare.starts_with(FORMULA_SIGNS) || (at == 0 && is_like_number) {
            cell.push('\'');
        }
        cell += &part.replace('"', "\"\"");
    }
    cell + "\""
}

/// Whether `path` is a file of marks from an earlier run.
pub fn holds_marks(path: &Path) -> bool {
    let mut beginning = [0; FIRST_COLUMNS.len()];
    path.is_file()
        && File::open(path).and_then(|mut file| file.read_exact(&mut beginning)).is_ok()
        && beginning == FIRST_COLUMNS.as_bytes()
}

/// Refuses a `path` that holds the key, an answer, or anything else that is no CSV.
pub fn check_destination(path: &Path, key: &LoadedGrammar, answers: &[Submission]) -> Result<()> {
    let Ok(real) = path.canonicalize() else { return Ok(()) };
    let has_content = fs::metadata(path).is_ok_and(|it| it.is_file() && it.len() > 0);
    let is_csv = real.extension().is_some_and(|it| it.eq_ignore_ascii_case("csv"));
    let cause = if key.source().files.values().iter().any(|file| file.is_at(path)) {
        "the key is read from it"
    } else if answers.iter().any(|it| it.path.canonicalize().is_ok_and(|it| it == real)) {
        "it is one of the answers"
    } else if has_content && !is_csv && !holds_marks(path) {
        // As in `--csv *.cfg`, where the name for the marks was forgotten.
        "it holds something other than marks"
    } else {
        return Ok(());
    };
    bail!("{} is not overwritten, as {cause}; give --csv another file", path.display())
}

#[cfg(test)]
mod tests {
    use super::cell;

    #[test]
    fn text_stays_text() {
        for (text, expected) in [
            ("a b", r#""a b""#),
            ("=1+1.cfg", r#""'=1+1.cfg""#),
            (" \u{a0}@a", "\"' \u{a0}@a\""),
            ("\n=a", r#""\n=a""#),
            ("\t-a\r", r#""\t-a\r""#),
            ("\"+a\"", r#""'""+a""""#),
            ("a;=b,\"@c", r#""a;'=b,'""@c""#),
            ("007", r#""'007""#),
            ("1 / 2", r#""'1 / 2""#),
            ("007.cfg", r#""007.cfg""#),
        ] {
            assert_eq!(cell(text), expected);
        }
    }
}

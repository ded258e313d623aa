//! Sentences in a file, one to a line.
//!
//! A sentence that holds a line end has the picture `␊` or `␍` in its place, and one of nothing but
//! blanks has `␠` and `␉`. In that form, *shown*, sentences are also typed and listed.

use std::path::{Path, PathBuf};

const PICTURES: [(char, char); 4] = [('\n', '␊'), ('\r', '␍'), ('\t', '␉'), (' ', '␠')];

/// Where a grammar's sentences are kept: `expr.sentences` for `expr.cfg`.
pub fn beside(grammar: &Path) -> PathBuf {
    let path = grammar.with_extension("sentences");
    if path == grammar { grammar.with_added_extension("sentences") } else { path }
}

/// The shown sentences of a file. Blank lines are skipped.
pub fn parse(text: &str) -> Vec<String> {
    text.lines().filter(|line| !line.trim().is_empty()).map(str::to_owned).collect()
}

pub fn write(shown: &[String]) -> String {
    shown.iter().flat_map(|sentence| [sentence, "\n"]).collect()
}

/// The sentences of an NLTK test file, which has a commented head and lines such as `2 : a b`.
pub fn parse_nltk(text: &str) -> Option<Vec<String>> {
    let lines = text.starts_with("####").then(|| text.lines())?;
    let sentence = |line: &str| {
        let (count, sentence) = line.split_once(" : ")?;
        count.trim().parse::<u64>().is_ok().then(|| sentence.trim().to_owned())
    };
    let sentences: Option<Vec<_>> = lines
        .filter(|line| !line.trim().is_empty() && !line.starts_with('#'))
        .map(sentence)
        .collect();
    sentences.filter(|sentences| !sentences.is_empty())
}

/// The text that a shown sentence stands for.
pub fn text_of(shown: &str) -> String {
    shown
        .chars()
        .map(|c| PICTURES.iter().find(|&&(_, picture)| picture == c).map_or(c, |&(plain, _)| plain))
        .collect()
}

/// `text` on one line that is not blank.
pub fn shown(text: &str) -> String {
    if text.is_empty() {
        return "ε".to_owned();
    }
    let pictures = if text.trim().is_empty() { &PICTURES[..] } else { &PICTURES[..2] };
    text.chars()
        .map(|c| pictures.iter().find(|&&(plain, _)| plain == c).map_or(c, |&(_, picture)| picture))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn line_ends_and_blanks_survive_the_file() {
        let texts = ["a = 1\r\nb", " \t", " a "];
        let file = write(&texts.map(shown));
        assert_eq!(file, "a = 1␍␊b\n␠␉\n a \n");
        assert_eq!(parse(&file).iter().map(|line| text_of(line)).collect::<Vec<_>>(), texts);
    }

    #[test]
    fn only_a_whole_nltk_file_loses_its_counts() {
        assert_eq!(parse_nltk("####\n\n12 : move out\n"), Some(vec!["move out".to_owned()]));
        assert_eq!(parse_nltk("1 : 2\n"), None);
        assert_eq!(parse_nltk("####\n1 : 2\na\n"), None);
    }
}

//! Follows the tutorial key by key. `INSTA_UPDATE=always` takes its captures anew.

use super::*;

const PAGE: &str = "docs/tutorial.md";
const CAPTURE: &str = "```text\n";
const FENCE: &str = "```\n";

/// Someone at the workbench, with the page open beside it.
struct Learner {
    user: User,
    /// The page so far, with the captures that the real screen gave.
    seen: String,
    unread: String,
}

impl Learner {
    /// Reads on to `words`, which must come before the next capture.
    #[track_caller]
    fn reads(&mut self, words: &str) -> &mut Self {
        let prose = self.unread.split(CAPTURE).next().unwrap();
        let at = prose.find(words).unwrap_or_else(|| panic!("no {words:?} in\n{prose}"));
        self.seen.extend(self.unread.drain(..at + words.len()));
        self
    }

    #[track_caller]
    fn presses(&mut self, keys: &str) -> &mut Self {
        for key in keys.split(' ') {
            self.reads(&format!("**{key}**")).user.press(key);
        }
        self
    }

    #[track_caller]
    fn types(&mut self, text: &str) -> &mut Self {
        self.reads(&format!("`{text}`")).user.type_in(text);
        self
    }

    #[track_caller]
    fn chooses(&mut self, command: &str) -> &mut Self {
        self.presses("Ctrl+L").types(command).presses("Enter")
    }

    /// The page quotes `text`, and the screen has it.
    #[track_caller]
    fn finds(&mut self, text: &str) -> &mut Self {
        self.reads(&format!("`{text}`")).user.sees(text);
        self
    }

    fn looks(&mut self) -> &mut Self {
        let (prose, rest) = self.unread.split_once(CAPTURE).expect("the page has a capture here");
        self.seen += &[prose, CAPTURE, &self.user.screen(), FENCE].concat();
        self.unread = rest.split_once(FENCE).unwrap().1.to_owned();
        self
    }

    #[track_caller]
    fn runs(&mut self, command: &str, launch: Launch) -> &mut Self {
        self.reads(command).user = User::start(launch, None);
        self
    }
}

#[test]
fn the_tutorial_is_true() {
    let page = std::fs::read_to_string(PAGE).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let opening =
        |name| Launch { file: Some(folder.path().join(name)), are_passes_named: false, ..launch() };
    std::fs::copy("grammars/calc.y", folder.path().join("calc.y")).unwrap();
    let user = User::start(opening("mine.cfg"), None);
    let mut learner = Learner { user, seen: String::new(), unread: page.clone() };

    learner.reads("gramlab mine.cfg").types("S -> aSb | A").presses("Enter");
    learner.types("A -> cA | eps").looks();
    learner.presses("Tab Tab").types("abb").presses("Enter").types("acb").looks();
    learner.chooses("sipser").chooses("show the working").looks();
    learner.chooses("latex").presses("Enter");
    assert!(folder.path().join("mine-result.tex").exists());

    learner.runs("gramlab\n", launch()).chooses("dangling").chooses("ambiguous").looks();

    learner.runs("gramlab grammars/calc.y", opening("calc.y")).finds("no conflicts");
    learner.chooses("pin the text").presses("Down Down Shift+End");
    learner.types("%nonassoc '-'").looks();

    let true_page = learner.seen + &learner.unread;
    if std::env::var_os("INSTA_UPDATE").is_some_and(|when| when == "always") {
        return std::fs::write(PAGE, true_page).unwrap();
    }
    assert!(page == true_page, "{PAGE} shows another screen:\n{true_page}");
}

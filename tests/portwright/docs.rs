//! Runs what README.md and docs/*.md show.
//!
//! Each page gets a scratch folder that holds a copy of `samples/`. Its fenced blocks are taken in
//! order, and the words after the opening fence say what happens to each:
//!
//! | Fence | What is checked |
//! |---|---|
//! | `pw` | A whole model. It passes `check` with no warning, and succeeds if it has a `strategy main`. |
//! | `pw file=NAME` | It is saved for later commands, and passes `check` with no warning. |
//! | `pw file=NAME append` | The same, added to the end of that file. |
//! | `pw file=NAME invalid` | It is saved, and `check` refuses it. |
//! | `pw from=PATH` | An excerpt: its lines are those of that file, such as `samples/flag.pw`. |
//! | `pw fragment` | It parses, as declarations, items, a strategy, a focus or an expression. |
//! | `console` | Each `$ ` line is run by `sh`, exits with 0, and prints the lines under it. |
//! | `console status=N` | The same, but the last command exits with N. |
//! | any other language | Nothing, though `file=` and `from=` work. It may not hold a `$ portwright` line. |
//!
//! A command starts with `portwright`, `cat` or `head`, and may use pipes and redirection. What it
//! prints is its standard output and standard error together. In shown output and in excerpts, a line
//! of `...` stands for any lines, and `...` within a line for any text.
#![cfg(unix)]

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use portwright_strategy::source::Sources;
use portwright_strategy::syntax::{parse_expr, parse_focus, parse_items, parse_model, parse_strategy};
use tempfile::TempDir;

const ELISION: &str = "...";
const PROGRAMS: [&str; 3] = ["portwright", "cat", "head"];
const OPTIONS: [&str; 6] = ["file", "append", "invalid", "from", "fragment", "status"];

/// Nothing, or what is wrong with a block.
type Verdict = Result<(), String>;

struct Block<'a> {
    line: usize,
    language: &'a str,
    options: Vec<(&'a str, &'a str)>,
    body: String,
}

impl Block<'_> {
    fn option(&self, name: &str) -> Option<&str> {
        self.options.iter().find(|(key, _)| *key == name).map(|(_, value)| *value)
    }
}

fn blocks(page: &str) -> Vec<Block<'_>> {
    let mut found = Vec::new();
    let mut lines = page.lines().zip(1..);
    while let Some((opening, line)) = lines.next() {
        let Some(info) = opening.trim_start().strip_prefix("```") else { continue };
        let indent = &opening[..opening.len() - opening.trim_start().len()];
        let mut words = info.split_whitespace();
        let inside = lines.by_ref().map(|(text, _)| text).take_while(|text| text.trim() != "```");
        found.push(Block {
            line,
            language: words.next().unwrap_or_default(),
            options: words.map(|word| word.split_once('=').unwrap_or((word, ""))).collect(),
            body: inside.flat_map(|text| [text.strip_prefix(indent).unwrap_or(text), "\n"]).collect(),
        });
    }
    found
}

/// Whether `actual` is `shown`, where an item that `is_gap` stands for any run of items.
fn fits<T>(shown: &[T], actual: &[T], is_gap: fn(&T) -> bool, same: fn(&T, &T) -> bool) -> bool {
    match shown.split_first() {
        None => actual.is_empty(),
        Some((first, rest)) if is_gap(first) => {
            (0..=actual.len()).any(|skipped| fits(rest, &actual[skipped..], is_gap, same))
        }
        Some((first, rest)) => {
            actual.first().is_some_and(|item| same(first, item)) && fits(rest, &actual[1..], is_gap, same)
        }
    }
}

fn line_fits(shown: &str, actual: &str) -> bool {
    let letters = |line: &str| line.chars().collect::<Vec<_>>();
    fits(&letters(&shown.replace(ELISION, "\n")), &letters(actual), |letter| *letter == '\n', char::eq)
}

fn text_fits(shown: &str, actual: &str) -> bool {
    let [shown, actual] =
        [shown, actual].map(|text| text.trim_end().lines().map(str::trim_end).collect::<Vec<_>>());
    fits(&shown, &actual, |line| line.trim() == ELISION, |shown, actual| line_fits(shown, actual))
}

fn require(holds: bool, complaint: impl Into<String>) -> Verdict {
    if holds { Ok(()) } else { Err(complaint.into()) }
}

fn parses(fragment: &str) -> bool {
    let mut sources = Sources::default();
    let file = sources.add("fragment", fragment.to_owned());
    parse_model(&sources, file).1.is_empty()
        || parse_items(&sources, file).is_ok()
        || parse_strategy(&sources, file).is_ok()
        || parse_focus(&sources, file).is_ok()
        || parse_expr(&sources, file).is_ok()
}

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn files_in(folder: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(repository().join(folder)).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.is_file()).collect()
}

/// The folder in which a reader follows one page.
struct Scratch(TempDir);

impl Scratch {
    fn new() -> Self {
        let folder = TempDir::new().unwrap();
        let samples = folder.path().join("samples");
        fs::create_dir(&samples).unwrap();
        for sample in files_in("samples") {
            fs::copy(&sample, samples.join(sample.file_name().unwrap())).unwrap();
        }
        Self(folder)
    }

    /// What a command prints, if it exits with `status`.
    fn run(&self, command: &str, status: i32) -> Result<String, String> {
        let binaries = Path::new(env!("CARGO_BIN_EXE_portwright")).parent().unwrap();
        let output = Command::new("sh")
            .args(["-c", &format!("exec 2>&1; PATH=\"$0:$PATH\"; {command}")])
            .arg(binaries)
            .current_dir(&self.0)
            .env("NO_COLOR", "1")
            .stdin(Stdio::null())
            .output()
            .unwrap();
        let printed = String::from_utf8_lossy(&output.stdout).into_owned();
        let complaint = format!("`{command}` should exit with {status}, not {}:\n{printed}", output.status);
        require(output.status.code() == Some(status), complaint).map(|()| printed)
    }

    fn follow(&self, block: &Block<'_>) -> Verdict {
        if let Some((unknown, _)) = block.options.iter().find(|(key, _)| !OPTIONS.contains(key)) {
            return Err(format!("`{unknown}` is not one of {OPTIONS:?}"));
        }
        if let Some(name) = block.option("file") {
            let earlier = block.option("append").map(|_| self.read(name)).transpose()?;
            self.write(name, &(earlier.unwrap_or_default() + &block.body));
        }
        if let Some(path) = block.option("from") {
            let excerpt = format!("{ELISION}\n{}{ELISION}", block.body);
            return require(text_fits(&excerpt, &self.read(path)?), format!("this is not in {path}"));
        }
        match block.language {
            "" => Err("name the block's language: `pw`, `console`, `sh`, `text`, ...".into()),
            "pw" if block.option("fragment").is_some() => require(parses(&block.body), "this does not parse"),
            "pw" => self.model(block),
            "console" => self.console(block),
            _ => require(!block.body.contains("$ portwright"), "commands belong in a `console` block"),
        }
    }

    fn model(&self, block: &Block<'_>) -> Verdict {
        let name = block.option("file").unwrap_or_else(|| {
            self.write("unnamed.pw", &block.body);
            "unnamed.pw"
        });
        if block.option("invalid").is_some() {
            return self.run(&format!("portwright check {name}"), 2).map(drop);
        }
        let warnings = self.run(&format!("portwright check {name} >/dev/null"), 0)?;
        require(warnings.is_empty(), warnings)?;
        if block.option("file").is_none() && block.body.contains("strategy main") {
            self.run(&format!("portwright run {name}"), 0)?;
        }
        Ok(())
    }

    fn console(&self, block: &Block<'_>) -> Verdict {
        let last_status = block.option("status").map_or(0, |status| status.parse().unwrap());
        let transcript = block.body.strip_prefix("$ ").ok_or("this does not start with `$ `")?;
        let mut exchanges = transcript.split("\n$ ").peekable();
        while let Some(exchange) = exchanges.next() {
            let (command, shown) = exchange.split_once('\n').unwrap_or((exchange, ""));
            let program = command.split(' ').next().unwrap_or_default();
            require(PROGRAMS.contains(&program), format!("`{program}` is not run; use an `sh` block"))?;
            let printed = self.run(command, if exchanges.peek().is_none() { last_status } else { 0 })?;
            require(text_fits(shown, &printed), format!("`{command}` prints:\n{printed}"))?;
        }
        Ok(())
    }

    fn read(&self, name: &str) -> Result<String, String> {
        fs::read_to_string(self.0.path().join(name)).map_err(|cause| format!("{name}: {cause}"))
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }
}

/// What is wrong on a page, each fault after the number of its line.
fn faults(page: &str) -> Vec<String> {
    let scratch = Scratch::new();
    let fault = |block: &Block<'_>| scratch.follow(block).err().map(|why| format!("{}: {why}", block.line));
    blocks(page).iter().filter_map(fault).collect()
}

#[test]
fn every_page_shows_what_happens() {
    let mut pages = files_in("docs");
    pages.retain(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages.push(repository().join("README.md"));
    pages.sort();
    let mut report = Vec::new();
    for path in pages {
        let page = fs::read_to_string(&path).unwrap();
        report.extend(faults(&page).iter().map(|fault| format!("{}:{fault}", path.display())));
    }
    assert!(report.is_empty(), "\n{}", report.join("\n\n"));
}

#[test]
fn a_page_that_misleads_is_caught() {
    for (fence, body) in [
        ("", "node A"),
        ("pw", "graph main { a: Missing }"),
        ("pw", "graph main {}\nstrategy main = Fail"),
        ("pw", "focus warned = Property(missing, CrtGraph)"),
        ("pw flie=a.pw", "node A"),
        ("pw file=a.pw append", "node A"),
        ("pw file=a.pw invalid", "node A"),
        ("pw fragment", "repeat("),
        ("pw from=samples/flag.pw", "node Green(prev, next)"),
        ("console", "$ portwright run samples/flag.pw"),
        ("console", "$ portwright run samples/flag.pw\n...\nnot printed\n..."),
        ("console", "$ portwright run samples/flag.pw --strategy Fail\n..."),
        ("console status=1", "$ portwright run samples/flag.pw\n..."),
        ("console", "$ true"),
        ("text", "$ portwright run samples/flag.pw"),
    ] {
        assert_eq!(faults(&format!("```{fence}\n{body}\n```\n")).len(), 1, "{fence}: {body}");
    }
}

#[test]
fn elisions_stand_for_lines_or_text() {
    assert!(text_fits("a\n  ...\nd ... f", "a\nb\nc\nd e f\n"));
    assert!(text_fits("a\n...", "a"));
    assert!(!text_fits("a ... c", "a b\nb c"));
    assert!(!text_fits("...\nb", "a\nb\nc"));
}

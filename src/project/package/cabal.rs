//! Reading a `.cabal` file.

use std::iter::Peekable;

use rustc_hash::FxHashMap;

use super::condition::Flags;
use super::{DEPTH, Fields};
use crate::wording::DescriptionFault;

/// A field with its value, or a section with its argument and body.
struct Entry<'t> {
    /// In lower case.
    key: String,
    value: String,
    body: Option<Vec<Entry<'t>>>,
    /// The line as written.
    line: &'t str,
}

/// The components that it describes, or what keeps us from telling.
pub fn read(text: &str) -> Result<Vec<Fields>, DescriptionFault> {
    let lines =
        text.split(['\n', '\r']).map(|line| (line.len() - line.trim_start().len(), line.trim()));
    let lines = lines.filter(|(_, line)| !line.is_empty() && !line.starts_with("--"));
    let top = entries(&mut lines.peekable(), 0, 0)?;
    let package = value_of(&top, "name").unwrap_or_default();
    let mut reader = Reader { flags: Flags::default(), common: FxHashMap::default() };
    for flag in top.iter().filter(|entry| entry.key == "flag") {
        let default = value_of(flag.body.as_deref().unwrap_or_default(), "default");
        let is_on = default.is_none_or(|value| value.eq_ignore_ascii_case("true"));
        reader.flags.insert(flag.value.to_lowercase(), is_on);
    }
    let mut components = Vec::new();
    for Entry { key, value, body, .. } in &top {
        let Some(body) = body else { continue };
        match key.as_str() {
            "common" => drop(reader.common.insert(value.clone(), reader.fields(body)?)),
            "library" => {
                let library = Some(if value.is_empty() { package } else { value }.to_owned());
                components.push(Fields { library, ..reader.fields(body)? });
            }
            "executable" | "test-suite" | "benchmark" | "foreign-library" => {
                components.push(reader.fields(body)?);
            }
            _ => {}
        }
    }
    Ok(components)
}

fn value_of<'e>(entries: &'e [Entry<'_>], key: &str) -> Option<&'e str> {
    entries.iter().find(|entry| entry.key == key).map(|entry| entry.value.trim())
}

/// The entries that are indented by at least `least`.
fn entries<'t>(
    lines: &mut Peekable<impl Iterator<Item = (usize, &'t str)>>,
    least: usize,
    depth: usize,
) -> Result<Vec<Entry<'t>>, DescriptionFault> {
    if depth > DEPTH {
        return Err(DescriptionFault::NestedSections { limit: DEPTH });
    }
    let mut found = Vec::new();
    while let Some((indentation, line)) = lines.next_if(|&(indentation, _)| indentation >= least) {
        let rest = line.trim_start_matches(|c: char| c.is_alphanumeric() || "-_".contains(c));
        let key = line[..line.len() - rest.len()].to_lowercase();
        let (value, body) = if let Some(value) = rest.trim_start().strip_prefix(':') {
            let mut value = value.to_owned();
            while let Some((_, more)) = lines.next_if(|&(deeper, _)| deeper > indentation) {
                value.extend(["\n", more]);
            }
            (value, None)
        } else if line.contains(['{', '}']) {
            return Err(DescriptionFault::Braces { line: line.to_string() });
        } else {
            let (argument, _) = rest.split_once("--").unwrap_or((rest, ""));
            let body = entries(lines, indentation + 1, depth + 1)?;
            (argument.trim().to_owned(), Some(body))
        };
        found.push(Entry { key, value, body, line });
    }
    Ok(found)
}

/// The items of a list, which commas or blanks separate outside quotes.
fn words(value: &str) -> impl Iterator<Item = String> {
    let parts = value.split('"').zip([false, true].into_iter().cycle());
    let words = parts.flat_map(|(part, quoted)| {
        part.split(move |character: char| {
            !quoted && (character == ',' || character.is_whitespace())
        })
    });
    words.filter(|word| !word.is_empty()).map(str::to_owned)
}

struct Reader {
    flags: Flags,
    common: FxHashMap<String, Fields>,
}

impl Reader {
    fn fields(&self, body: &[Entry<'_>]) -> Result<Fields, DescriptionFault> {
        let mut fields = Fields::default();
        let is_continued =
            |_: &Entry<'_>, next: &Entry<'_>| next.key == "else" || next.key == "elif";
        for group in body.chunk_by(is_continued) {
            let Entry { key, value, line, .. } = &group[0];
            match key.as_str() {
                "if" => fields.add(self.conditional(group)?),
                "import" => {
                    for name in words(value) {
                        let unknown =
                            || DescriptionFault::UnknownCommonStanza { line: line.to_string() };
                        fields.add(self.common.get(&name).ok_or_else(unknown)?.clone());
                    }
                }
                "default-language" => fields.language = words(value).next(),
                "default-extensions" | "extensions" => fields.extensions.extend(words(value)),
                "ghc-options" => fields.add_options(words(value)),
                "hs-source-dirs" | "hs-source-dir" => fields.folders.extend(words(value)),
                "exposed-modules" | "other-modules" | "main-is" => {
                    fields.modules.extend(words(value))
                }
                "build-depends" => fields.add_dependencies(value),
                _ => {}
            }
        }
        Ok(fields)
    }

    /// An `if` with its `elif` and `else` branches.
    fn conditional(&self, branches: &[Entry<'_>]) -> Result<Fields, DescriptionFault> {
        branches.iter().try_rfold(Fields::default(), |otherwise, branch| {
            let then = self.fields(branch.body.as_deref().unwrap_or_default())?;
            let condition = if branch.key == "else" { "true" } else { &branch.value };
            let mut fields = Fields::default();
            fields.add_branch(condition, &self.flags, [then, otherwise]);
            Ok(fields)
        })
    }
}

//! Reading a `package.yaml`.

use rustc_hash::FxHashMap;
use yaml_rust2::parser::Parser;
use yaml_rust2::{Event, Yaml, YamlLoader};

use super::condition::Flags;
use super::{DEPTH, Fields};
use crate::wording::DescriptionFault;

/// Values in a description once its aliases are expanded.
const SIZE: usize = 200_000;
/// The bytes of a string that count as one more value.
const BYTES: usize = 64;

/// The components that it describes, or what keeps us from telling.
pub fn read(text: &str) -> Result<Vec<Fields>, DescriptionFault> {
    measure(text)?;
    let documents = YamlLoader::load_from_str(text)
        .map_err(|error| DescriptionFault::Unreadable(error.to_string()))?;
    let top = documents.first().unwrap_or(&Yaml::Null);
    let defaults = members(&top["flags"])
        .filter_map(|(name, flag)| Some((name.to_lowercase(), flag["default"].as_bool()?)));
    let flags: Flags = defaults.collect();
    let mut shared = Fields { language: Some("Haskell2010".to_owned()), ..Fields::default() };
    shared.add(fields(top, &flags)?);

    let mut sections = vec![(top["name"].as_str(), &top["library"]), (None, &top["executable"])];
    sections.extend(members(&top["internal-libraries"]).map(|(name, body)| (Some(name), body)));
    for kind in ["executables", "tests", "benchmarks"] {
        sections.extend(members(&top[kind]).map(|(_, body)| (None, body)));
    }
    let present = sections.into_iter().filter(|(_, body)| !body.is_badvalue());
    let components = present.map(|(library, body)| {
        let mut component = Fields { library: library.map(str::to_owned), ..shared.clone() };
        component.add(fields(body, &flags)?);
        Ok(component)
    });
    components.collect()
}

/// The loader copies what an alias stands for, and recurses, so the text is measured first.
fn measure(text: &str) -> Result<(), DescriptionFault> {
    let mut parser = Parser::new_from_str(text);
    let (mut size, mut open, mut anchors) = (0, Vec::new(), FxHashMap::default());
    while size < SIZE && open.len() < DEPTH {
        match parser
            .next_token()
            .map_err(|error| DescriptionFault::Unreadable(error.to_string()))?
            .0
        {
            Event::StreamEnd => return Ok(()),
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                open.push((anchor, size));
            }
            Event::SequenceEnd | Event::MappingEnd => {
                anchors.extend(open.pop().map(|(anchor, before)| (anchor, size - before)));
            }
            Event::Alias(anchor) => size += anchors.get(&anchor).unwrap_or(&0),
            Event::Scalar(_, _, _, Some(tag)) if tag.suffix == "include" => {
                return Err(DescriptionFault::Include);
            }
            Event::Scalar(string, _, anchor, _) => {
                anchors.insert(anchor, string.len() / BYTES);
                size += string.len() / BYTES;
            }
            _ => {}
        }
        size += 1;
    }
    Err(DescriptionFault::YamlTooLarge { values: SIZE, levels: DEPTH })
}

fn members(map: &Yaml) -> impl Iterator<Item = (&str, &Yaml)> {
    map.as_hash().into_iter().flatten().filter_map(|(key, value)| Some((key.as_str()?, value)))
}

/// Wherever a list may stand, so may a single item.
fn items(list: &Yaml) -> &[Yaml] {
    list.as_vec().map_or(std::slice::from_ref(list), Vec::as_slice)
}

fn strings(list: &Yaml) -> impl Iterator<Item = String> {
    items(list).iter().filter_map(Yaml::as_str).map(str::to_owned)
}

fn fields(section: &Yaml, flags: &Flags) -> Result<Fields, DescriptionFault> {
    let mut found = Fields::default();
    for (key, value) in members(section) {
        match key {
            "defaults" => return Err(DescriptionFault::Defaults),
            "<<" => {
                for merged in items(value) {
                    found.add(fields(merged, flags)?);
                }
            }
            "language" => found.language = strings(value).next(),
            "default-extensions" => found.extensions.extend(strings(value)),
            "ghc-options" => {
                for options in strings(value) {
                    found.add_options(options.split_whitespace().map(str::to_owned));
                }
            }
            "source-dirs" => found.folders.extend(strings(value)),
            "main" | "exposed-modules" | "other-modules" => found.modules.extend(strings(value)),
            "dependencies" => {
                let entries = items(value).iter().filter_map(|e| e.as_str().or(e["name"].as_str()));
                let keys = members(value).map(|(name, _)| name);
                entries.chain(keys).for_each(|entry| found.add_dependencies(entry));
            }
            _ => {}
        }
    }
    for branch in items(&section["when"]).iter().filter(|branch| !branch.is_badvalue()) {
        let condition = match &branch["condition"] {
            Yaml::Boolean(true) => "true",
            Yaml::Boolean(false) => "false",
            other => other.as_str().ok_or(DescriptionFault::MissingCondition)?,
        };
        let then = if branch["then"].is_badvalue() { branch } else { &branch["then"] };
        found.add_branch(condition, flags, [fields(then, flags)?, fields(&branch["else"], flags)?]);
    }
    Ok(found)
}

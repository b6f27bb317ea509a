//! Which package a module that is not bundled comes from.

/// Lines of a package and its modules, where `A.B.*` is `A.B` and everything under it.
const PACKAGES: &str = include_str!("unbundled.txt");

/// The well-known package that a module which is not bundled belongs to.
pub fn package_of(module: &str) -> Option<&'static str> {
    let lines = PACKAGES.lines().filter(|line| !line.starts_with('#'));
    let claims = lines.filter_map(|line| line.split_once(' ')).flat_map(|(package, patterns)| {
        patterns.split(' ').filter_map(move |pattern| Some((fit(pattern, module)?, package)))
    });
    claims.max().map(|(_, package)| package)
}

/// How closely a pattern describes a module, if at all: the longer, the closer.
fn fit(pattern: &str, module: &str) -> Option<usize> {
    let Some(prefix) = pattern.strip_suffix(".*") else {
        return (pattern == module).then_some(usize::MAX);
    };
    let rest = module.strip_prefix(prefix)?;
    (rest.is_empty() || rest.starts_with('.')).then_some(prefix.len())
}

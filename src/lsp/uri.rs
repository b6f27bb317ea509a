//! The URIs by which the protocol names documents, and their paths (RFC 8089).

use std::path::{Component, Path, PathBuf};

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, percent_encode};
use serde::{Deserialize, Serialize};

/// The ASCII characters that RFC 3986 does not allow as they are in a segment of a path.
const ESCAPED: &AsciiSet = &{
    let (mut set, mut rest) = (CONTROLS.add(b' '), b"\"#%/<>?[\\]^`{|}".as_slice());
    while let [first, others @ ..] = rest {
        (set, rest) = (set.add(*first), others);
    }
    set
};

/// A URI, spelled as it came, because clients compare URIs as text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String")]
pub struct Uri(String);

impl TryFrom<String> for Uri {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let is_scheme = |word: &str| {
            word.starts_with(|first: char| first.is_ascii_alphabetic())
                && word.chars().all(|it| it.is_ascii_alphanumeric() || "+-.".contains(it))
        };
        match text.split_once(':') {
            Some((scheme, _)) if is_scheme(scheme) => Ok(Self(text)),
            _ => Err("a URI must begin with a scheme, such as `file:`"),
        }
    }
}

impl Uri {
    /// `None` for a relative path.
    pub fn of_file(path: &Path) -> Option<Self> {
        let mut text = path.is_absolute().then(|| "file://".to_owned())?;
        for component in path.components() {
            match component {
                Component::RootDir => {}
                // Windows has `C:` and `\\host\share`, each also with a verbatim prefix.
                Component::Prefix(prefix) => {
                    let prefix = prefix.as_os_str().to_str()?.replace('\\', "/");
                    let prefix = prefix.replacen("//?/UNC/", "//", 1).replacen("//?/", "", 1);
                    text += &prefix.strip_prefix("//").map_or(format!("/{prefix}"), str::to_owned);
                }
                segment => {
                    text.push('/');
                    text.extend(percent_encode(segment.as_os_str().as_encoded_bytes(), ESCAPED));
                }
            }
        }
        Some(Self(text))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// A document that is no file, such as `untitled:1`, gets a name in the current folder.
    pub fn path(&self) -> PathBuf {
        self.file().unwrap_or_else(|| self.0.replace(['/', '\\', ':'], "%").into())
    }

    fn file(&self) -> Option<PathBuf> {
        let (_, rest) = self.0.split_once(':').filter(|(it, _)| it.eq_ignore_ascii_case("file"))?;
        let rest = rest.split(['?', '#']).next()?;
        let (host, path) = match rest.strip_prefix("//") {
            Some(rest) => rest.split_at(rest.find('/')?),
            None => ("", rest),
        };
        let host = Some(host).filter(|it| !it.is_empty() && !it.eq_ignore_ascii_case("localhost"));
        let mut file = PathBuf::new();
        for component in native(host, percent_decode_str(path).collect())?.components() {
            match component {
                Component::ParentDir => drop(file.pop()),
                component => file.push(component),
            }
        }
        file.is_absolute().then_some(file)
    }
}

/// Here a name is any bytes, and no path leads to another host.
#[cfg(unix)]
fn native(host: Option<&str>, path: Vec<u8>) -> Option<PathBuf> {
    use std::os::unix::ffi::OsStringExt;
    host.is_none().then(|| std::ffi::OsString::from_vec(path).into())
}

/// On Windows, `/C:/A.hs` stands for `C:\A.hs`, and a host has shared folders.
#[cfg(not(unix))]
fn native(host: Option<&str>, path: Vec<u8>) -> Option<PathBuf> {
    let path = String::from_utf8(path).ok()?.replace('/', "\\");
    Some(match host {
        Some(host) => format!(r"\\{host}{path}").into(),
        None => path.strip_prefix('\\')?.into(),
    })
}

#[cfg(all(test, unix))]
mod tests {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;

    use super::*;

    fn path(text: &str) -> PathBuf {
        Uri::try_from(text.to_owned()).unwrap().path()
    }

    #[test]
    fn a_path_comes_back_from_its_uri() {
        let cases: [(&[u8], _); 4] = [
            (b"/src/A.hs", "file:///src/A.hs"),
            ("/é λ/100%#?.hs".as_bytes(), "file:///%C3%A9%20%CE%BB/100%25%23%3F.hs"),
            (b"/[a]\\b/c+d@e.hs", "file:///%5Ba%5D%5Cb/c+d@e.hs"),
            (b"/caf\xE9.hs", "file:///caf%E9.hs"),
        ];
        for (bytes, text) in cases {
            let file = Path::new(OsStr::from_bytes(bytes));
            assert_eq!(Uri::of_file(file).unwrap().as_str(), text);
            assert_eq!(path(text), file);
        }
        assert_eq!(Uri::of_file(Path::new("A.hs")), None);
    }

    #[test]
    fn every_spelling_names_the_same_file() {
        for text in [
            "file:///%c3%a9%20x/%41.hs",
            "file:///é x/A.hs",
            "file:/%C3%A9%20x/A.hs",
            "FILE://localhost/%C3%A9%20x/A.hs",
            "file:///../other/../é x/./A.hs?query#fragment",
        ] {
            assert_eq!(path(text), Path::new("/é x/A.hs"), "{text}");
        }
    }

    #[test]
    fn what_is_no_local_file_gets_a_plain_name() {
        assert_eq!(path("untitled:Untitled-1"), Path::new("untitled%Untitled-1"));
        assert_eq!(path("file://host/A.hs"), Path::new("file%%%host%A.hs"));
        assert_eq!(path("file://"), Path::new("file%%%"));
        for text in ["", "/src/A.hs", "/a:b", ":"] {
            assert!(Uri::try_from(text.to_owned()).is_err(), "{text}");
        }
    }
}

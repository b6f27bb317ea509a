//! Diagnostics as files change, and what is checked again for them.

use super::client::{Client, file_name, place};

const NONE: [&str; 0] = [];
const SHAPES: &str = "module Shapes (area) where\narea :: Int\narea = 1\nhidden = 'a'\n";
const MAIN: &str = "import Shapes\nsize :: Int\nsize = area\n";

#[test]
fn an_unsaved_error_is_shown_with_its_evidence_and_cleared() {
    let mut client = Client::with(&[("Main.hs", "x = 1\n")]);
    client.open("Main.hs", "x = 1\ny = 2\nx = 3\n");
    assert_eq!(client.digest("Main.hs"), ["duplicate-name@2:0-2:1"]);
    let found = &client.diagnostics("Main.hs")[0];
    assert_eq!(place(&found["relatedInformation"][0]["location"]["range"]), "0:0-0:1");
    client.replace("Main.hs", "x = 1\n");
    assert_eq!(client.digest("Main.hs"), NONE);
    client.replace("Main.hs", "x = y\n");
    assert_eq!(client.codes("Main.hs"), ["unbound-name"]);
    client.close("Main.hs");
    assert_eq!(client.codes("Main.hs"), NONE);
}

#[test]
fn open_importers_follow_an_unsaved_buffer_until_it_is_closed() {
    let mut client = Client::with(&[("Shapes.hs", SHAPES)]);
    client.open("Main.hs", MAIN);
    assert_eq!(client.codes("Main.hs"), NONE);
    client.open("Shapes.hs", &SHAPES.replace("Int", "Double"));
    assert_eq!(client.codes("Main.hs"), ["type-mismatch"]);
    client.replace("Shapes.hs", &SHAPES.replace("1", "one"));
    assert_eq!(client.digest("Main.hs"), ["failed-import@0:7-0:13"]);
    let cause = &client.diagnostics("Main.hs")[0]["relatedInformation"][0]["location"];
    assert_eq!((file_name(&cause["uri"]), &*place(&cause["range"])), ("Shapes.hs", "2:7-2:10"));
    client.close("Shapes.hs");
    assert_eq!(client.codes("Main.hs"), NONE);
}

#[test]
fn only_a_changed_interface_has_importers_checked_again() {
    let middle = "module Middle where\nimport Shapes\ntwice = area + area\n";
    let mut client = Client::with(&[("Shapes.hs", SHAPES), ("Middle.hs", middle)]);
    client.open("Main.hs", "import Middle\nx = twice\n");
    assert_eq!(client.take_checked(), ["Main.hs", "Middle.hs", "Shapes.hs"]);
    client.open("Shapes.hs", SHAPES);
    assert_eq!(client.take_checked(), NONE);
    let edits: [(_, _, &[&str]); 8] = [
        ("module", "-- moved down\nmodule", &["Shapes.hs"]),
        ("'a'", "True", &["Shapes.hs"]),
        ("= 1", "= 1 +", &["Shapes.hs"]),
        ("1 +", "1 + 2", &["Shapes.hs"]),
        ("(area)", "(area, hidden)", &["Middle.hs", "Shapes.hs"]),
        ("Int", "Double", &["Main.hs", "Middle.hs", "Shapes.hs"]),
        (
            "True",
            "True\ninstance Show (a -> b) where show _ = []",
            &["Main.hs", "Middle.hs", "Shapes.hs"],
        ),
        ("= []", "=  []", &["Shapes.hs"]),
    ];
    let mut text = SHAPES.to_owned();
    for (old, new, checked) in edits {
        text = text.replace(old, new);
        client.replace("Shapes.hs", &text);
        assert_eq!(client.take_checked(), checked, "{text}");
    }
    assert_eq!(client.codes("Main.hs"), NONE);
}

#[test]
fn a_change_reaches_through_a_module_that_passes_names_on() {
    let middle = "module Middle (module Shapes) where\nimport Shapes\n";
    let mut client = Client::with(&[("Shapes.hs", SHAPES), ("Middle.hs", middle)]);
    client.open("Main.hs", &MAIN.replace("Shapes", "Middle"));
    assert_eq!(client.codes("Main.hs"), NONE);
    client.open("Shapes.hs", &SHAPES.replace("Int", "Double"));
    assert_eq!(client.codes("Main.hs"), ["type-mismatch"]);
}

#[test]
fn changes_on_disk_are_noticed_unprompted() {
    let mut client = Client::with(&[]);
    client.open("Main.hs", MAIN);
    assert_eq!(client.codes("Main.hs"), ["unknown-module"]);
    client.folder.write("Shapes.hs", SHAPES);
    client.await_codes("Main.hs", &[]);
    client.folder.write("Shapes.hs", SHAPES.replace("Int", "Double"));
    client.await_codes("Main.hs", &["type-mismatch"]);
    std::fs::remove_file(client.folder.path("Shapes.hs")).unwrap();
    client.await_codes("Main.hs", &["unknown-module"]);
    client.open("Shapes.hs", SHAPES);
    assert_eq!(client.codes("Main.hs"), NONE);
}

#[test]
fn a_package_description_is_followed() {
    let mut client = Client::with(&[]);
    client.open("Main.hs", "f = \\case () -> ()\n");
    assert_eq!(client.codes("Main.hs"), ["extension-off"]);
    let description = "name: p\nlibrary\n  default-extensions: LambdaCase\n";
    client.folder.write("p.cabal", description);
    client.await_codes("Main.hs", &[]);
    client.folder.write("p.cabal", description.replace("LambdaCase", "MultiWayIf"));
    client.await_codes("Main.hs", &["extension-off"]);
}

#[test]
fn a_cycle_comes_and_goes() {
    let mut client = Client::with(&[("A.hs", "module A where\n")]);
    client.open("B.hs", "module B where\nimport A\n");
    client.open("A.hs", "module A where\nimport B\n");
    assert_eq!([client.codes("A.hs"), client.codes("B.hs")], [["import-cycle"]; 2]);
    client.replace("A.hs", "module A where\n");
    assert_eq!([client.codes("A.hs"), client.codes("B.hs")], [NONE; 2]);
}

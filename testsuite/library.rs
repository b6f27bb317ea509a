//! Several modules held in memory, through the library's interface.

use tyrs::{Options, Report, Verdict};

use crate::program::Folder;

const CART: (&str, &str) =
    ("src/Shop/Cart.hs", "module Shop.Cart where\nimport Price\ntotal = net");
const PRICE: (&str, &str) = ("src/Price.lhs", "> module Price where\n> net x = not x");

fn infer(modules: &[(&str, &str)]) -> Vec<Report> {
    tyrs::infer_modules(modules, &Options::default())
}

#[test]
fn types_reach_importers_whatever_the_order() {
    let main = ("./src/Main.hs", "import Shop.Cart\npaid = total True");
    for modules in [[main, CART, PRICE], [PRICE, CART, main]] {
        let reports = infer(&modules);
        assert!(reports.iter().map(|it| &*it.file).eq(modules.map(|(path, _)| path)));
        assert!(reports.iter().all(|report| report.verdict == Verdict::Ok), "{reports:?}");
        assert_eq!(reports[1].signatures[0].written, "Bool -> Bool");
    }
    assert_eq!(tyrs::check_modules(&[CART, PRICE], &Options::default())[0].signatures, []);
    assert_eq!(infer(&[]), []);
}

#[test]
fn the_reports_are_those_of_the_program_for_the_same_files() {
    let modules = [
        ("Broken.hs", "module Broken where\nwrong = not 'x'"),
        ("Importer.hs", "module Importer where\nimport Broken"),
        ("Misnamed.hs", "module Other where"),
        ("Misspelt.hs", "module Misspelt where\nimport Brokn\nimport Misnamed"),
        ("Ping.hs", "module Ping where\nimport Pong"),
        ("Pong.hs", "module Pong where\nimport Ping"),
        CART,
        PRICE,
    ];
    let arguments = [&["infer", "--format", "json"], &modules.map(|(path, _)| path)[..]].concat();
    let reports = infer(&modules);
    let serialised: Vec<_> = reports.iter().map(|it| serde_json::to_value(it).unwrap()).collect();
    assert_eq!(serialised, Folder::with(&modules).run(&arguments).reports());
    let codes = |number: usize| reports[number].diagnostics.iter().map(|found| found.code);
    assert!(codes(1).eq(["type-mismatch", "failed-import"]));
    assert!(codes(3).eq(["unknown-module", "module-name-mismatch"]));
    assert!(codes(4).eq(["import-cycle"]));
}

#[test]
fn a_file_on_the_disk_is_not_found() {
    let folder = Folder::with(&[("Secret.hs", "module Secret where")]);
    let modules = [(folder.path("Main.hs"), "import Secret")];
    let reports = tyrs::check_modules(&modules, &Options::default());
    assert_eq!(reports[0].diagnostics[0].code, "unknown-module");
}

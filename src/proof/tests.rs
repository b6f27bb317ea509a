use std::fs;
use std::io::{self, Write};
use std::process::Command;

use super::*;

const HOSTILE: &str =
    "<script>alert(1)</script> \\input{x} % $ _ | ' ` \" # & ^^M ~ {} \u{1b}[31m é λ 変数 🙂";

fn inference(tree: &mut Tree, premises: &[Id<Inference>], rule: &str, text: &str) -> Id<Inference> {
    let (premises, span) = (premises.to_vec(), Some(Span::new(7, 10)));
    tree.add(Inference { premises, rule: rule.into(), conclusion: text.into(), span })
}

fn small_tree() -> Tree {
    let mut tree = Tree::default();
    let condition = tree.condition("f : a → b ∈ Γ");
    let function = inference(&mut tree, &[condition], "Var", "Γ ⊢ f : a → b");
    let argument = inference(&mut tree, &[], "Var", "Γ ⊢ x : a");
    inference(&mut tree, &[function, argument], "App", "Γ ⊢ f x : b");
    tree
}

/// A chain of `depth` inferences under one with `breadth` premises.
fn big_tree(depth: usize, breadth: usize) -> Tree {
    let mut tree = Tree::default();
    let leaves: Vec<_> = (0..breadth)
        .map(|index| inference(&mut tree, &[], "Leaf", &format!("x{index} : T")))
        .collect();
    let mut last = inference(&mut tree, &leaves, "Wide", &"long ".repeat(500));
    for level in 0..depth {
        let side = inference(&mut tree, &[], "Int", "Γ ⊢ 1 : Int");
        last = inference(&mut tree, &[side, last], "Cons", &format!("Γ ⊢ t{level} : List(Int)"));
    }
    tree
}

/// Every kind of block, with `text` in every place that takes a string.
fn document(text: &str) -> Document {
    let mut document = Document::new(text);
    let source = format!("-- x\né\tfoo {text}\n");
    let span = Some(Span::new(8, 11));
    document.source.push(Excerpt::around(&source, &Lines::new(&source), Span::new(8, 11)));
    document.heading(text);
    document.paragraph(text);
    let rows = vec![Row { cells: vec![text.into(); 2], span }];
    document.blocks.push(Block::Table { header: vec![text.into(); 2], rows });
    let step =
        |span| Step { rule: text.into(), detail: text.into(), state: vec![text.into()], span };
    document.blocks.push(Block::Trace(vec![step(None), step(span), step(None)]));
    let mut tree = Tree::default();
    inference(&mut tree, &[], text, text);
    document.blocks.extend([tree, small_tree(), big_tree(60, 40)].map(Block::Tree));
    document
}

fn text_of(tree: Tree) -> String {
    Document { blocks: vec![Block::Tree(tree)], ..Document::default() }.render(Format::Text)
}

#[test]
fn a_small_tree_has_bars() {
    let expected = "  f : a → b ∈ Γ
  ───────────── Var   ───────── Var
  Γ ⊢ f : a → b       Γ ⊢ x : a
  ───────────────────────────── App
           Γ ⊢ f x : b
";
    assert_eq!(text_of(small_tree()), expected);
}

#[test]
fn a_big_tree_fits_a_terminal_and_loses_nothing() {
    let text = text_of(big_tree(20_000, 100));
    assert!(text.lines().all(|line| layout::width(line, layout::terminal) <= 100));
    assert_eq!(text.matches("by Cons").count(), 20_000);
    assert_eq!(text.matches("by Leaf").count(), 100);
}

#[test]
fn names_stay_text() {
    let [text, latex, html] =
        [Format::Text, Format::Latex, Format::Html].map(|format| document(HOSTILE).render(format));
    for output in [&text, &latex, &html] {
        assert!(!output.contains('\u{1b}'));
    }
    assert!(text.contains("<U+001B>[31m"));
    assert!(latex.is_ascii() && !latex.contains("\\input") && !latex.contains("^^"));
    assert_eq!(html.matches("<script").count(), 1);
    assert!(html.contains("&lt;script&gt;alert(1)"));
}

/// Runs an outside program in a folder that holds one file, or says that it is missing.
fn run_on(name: &str, content: &str, program: &str, arguments: &[&str]) -> Option<String> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(name), content).unwrap();
    let Ok(output) = Command::new(program).args(arguments).arg(name).current_dir(&folder).output()
    else {
        // Written past the test runner's capture, so that it is seen.
        writeln!(io::stderr(), "skipped: `{program}` is not on the PATH").unwrap();
        return None;
    };
    let printed = String::from_utf8_lossy(&output.stdout).into_owned();
    assert!(output.status.success(), "{printed}");
    Some(printed)
}

#[test]
fn pdflatex_compiles_it_within_the_margins() {
    let latex = document(HOSTILE).render(Format::Latex);
    if let Some(log) = run_on("proof.tex", &latex, "pdflatex", &["-interaction=nonstopmode"]) {
        assert!(log.contains("Output written") && !log.contains("Overfull"), "{log}");
    }
}

#[test]
fn a_browser_highlights_and_steps_by_keyboard() {
    let probe = r#"<script>
        const marked = () => document.querySelector("mark")?.textContent ?? "nothing";
        const trace = document.querySelector(".trace");
        const press = (key) => {
          trace.dispatchEvent(new KeyboardEvent("keydown", { key }));
          return trace.querySelector("output").value + ": " + marked();
        };
        document.querySelector("tr[data-span]").dispatchEvent(new Event("mouseover", { bubbles: true }));
        document.title = [marked(), press("ArrowRight"), press("ArrowRight"), press("End")].join("; ");
        </script></body>"#;
    let page = document(HOSTILE).render(Format::Html).replace("</body>", probe);
    let arguments = ["--headless", "--no-sandbox", "--user-data-dir=profile", "--dump-dom"];
    if let Some(dom) = run_on("proof.html", &page, "chromium", &arguments) {
        let seen =
            "<title>foo; Step 0 of 2: nothing; Step 1 of 2: foo; Step 2 of 2: nothing</title>";
        assert!(dom.contains(seen), "{dom}");
    }
}

//! Documents as one interactive page.

use super::layout::{prose, terminal};
use super::pieces::{self, Page, Pieces, Premise};
use super::{Block, Document, Excerpt, Inference, Row, Step, Tree, visible};
use crate::source::{Id, Span};

/// Browsers flatten elements that nest too deeply, so trees are cut here too.
const PAGE: Page = Page { columns: 130, lines: 40, measure: terminal };

const CONTROLS: &str = r#"<div class="controls" hidden>
<button data-move="first" title="Home">First</button>
<button data-move="back" title="Left arrow">← Back</button>
<button data-move="next" title="Right arrow">Next →</button>
<button data-move="last" title="End">Last</button>
<button data-move="all" title="Escape">Show all</button>
<output aria-live="polite"></output>
</div>"#;

pub fn render(document: &Document) -> String {
    let out = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width\">\n\
         <title>{}</title>\n<style>\n{}</style>\n</head>\n<body>\n<h1>{}</h1>\n",
        escape(&document.title),
        include_str!("page.css"),
        paragraph(&document.title),
    );
    let mut page = Writer { out, ..Writer::default() };
    if !document.source.is_empty() {
        page.out.push_str("<aside aria-label=\"Source\">\n");
        document.source.iter().for_each(|excerpt| page.excerpt(excerpt));
        page.out.push_str("</aside>\n");
    }
    page.out.push_str("<main>\n");
    document.blocks.iter().for_each(|block| page.block(block));
    page.out + "</main>\n<script>\n" + include_str!("page.js") + "</script>\n</body>\n</html>\n"
}

fn escape(text: &str) -> String {
    visible(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn paragraph(text: &str) -> String {
    let part = |(part, is_code)| match is_code {
        true => format!("<code>{}</code>", escape(part)),
        false => escape(part),
    };
    prose(text).into_iter().map(part).collect()
}

#[derive(Default)]
struct Writer {
    out: String,
    /// For each excerpt: its first byte, and where a script finds each of its bytes in the page.
    offsets: Vec<(usize, Vec<usize>)>,
    trees: usize,
}

impl Writer {
    fn excerpt(&mut self, excerpt: &Excerpt) {
        let (mut text, mut offsets, mut units) = (String::new(), Vec::new(), 0);
        for (index, character) in excerpt.text.char_indices() {
            let shown = match character {
                '\n' | '\t' => character.to_string(),
                '\r' if matches!(excerpt.text.as_bytes().get(index + 1), None | Some(b'\n')) => {
                    String::new()
                }
                _ => visible(&character.to_string()),
            };
            offsets.extend(std::iter::repeat_n(units, character.len_utf8()));
            units += shown.encode_utf16().count();
            text += &if character.is_ascii_whitespace() && shown.len() <= 1 {
                shown
            } else {
                escape(&shown)
            };
        }
        offsets.push(units);
        self.offsets.push((excerpt.start, offsets));
        let numbers = (excerpt.first_line..).take(excerpt.text.lines().count());
        let numbers: String = numbers.map(|number| format!("{number}\n")).collect();
        // A browser drops one newline after `<pre>`, which must not be the excerpt's own.
        self.out += &format!(
            "<div class=\"excerpt\"><pre class=\"numbers\" aria-hidden=\"true\">{numbers}</pre>\
             <pre class=\"source\">\n{text}</pre></div>\n"
        );
    }

    /// The attributes of an element that lights up `span`.
    fn link(&self, span: Option<Span>) -> String {
        let place = |(index, (start, offsets)): (usize, &(usize, Vec<usize>))| {
            let range = span?.range();
            let from = offsets.get(range.start.checked_sub(*start)?)?;
            let to = offsets.get(range.end.checked_sub(*start)?).or(offsets.last())?;
            Some(format!(" tabindex=\"0\" data-span=\"{index} {from} {to}\""))
        };
        self.offsets.iter().enumerate().find_map(place).unwrap_or_default()
    }

    fn block(&mut self, block: &Block) {
        match block {
            Block::Heading(text) => self.out += &format!("<h2>{}</h2>\n", paragraph(text)),
            Block::Paragraph(text) => self.out += &format!("<p>{}</p>\n", paragraph(text)),
            Block::Table { header, rows } => self.table(header, rows),
            Block::Tree(tree) => self.proof(tree),
            Block::Trace(steps) => self.trace(steps),
        }
    }

    fn table(&mut self, header: &[String], rows: &[Row]) {
        let cells = |tag: &str, cells: &[String]| -> String {
            cells.iter().map(|cell| format!("<{tag}>{}</{tag}>", escape(cell))).collect()
        };
        self.out.push_str("<table>\n");
        if !header.is_empty() {
            self.out += &format!("<tr>{}</tr>\n", cells("th", header));
        }
        for row in rows {
            self.out += &format!("<tr{}>{}</tr>\n", self.link(row.span), cells("td", &row.cells));
        }
        self.out.push_str("</table>\n");
    }

    fn trace(&mut self, steps: &[Step]) {
        self.out += &format!(
            "<div class=\"trace\" tabindex=\"0\" role=\"group\" aria-label=\"Steps\">\n\
             {CONTROLS}\n<ol>\n"
        );
        for (number, step) in steps.iter().enumerate() {
            // The arrow keys reach a step; the focus must not stay on one that they hide.
            let link = self.link(step.span).replace(" tabindex=\"0\"", "");
            let (rule, detail) = (escape(&step.rule), escape(&step.detail));
            self.out +=
                &format!("<li value=\"{number}\"{link}><b>{rule}</b> <code>{detail}</code>");
            for item in &step.state {
                self.out += &format!("<div class=\"state\">{}</div>", escape(item));
            }
            self.out.push_str("</li>\n");
        }
        self.out.push_str("</ol>\n</div>\n");
    }

    fn proof(&mut self, tree: &Tree) {
        self.trees += 1;
        let pieces = Pieces::new(tree, PAGE);
        for (number, &root) in pieces.roots.iter().enumerate() {
            self.out += &format!("<div class=\"tree\" id=\"tree-{}-{number}\">", self.trees);
            if number > 0 {
                self.out += &format!("<div><b>{}:</b></div>", pieces::name(number, number));
            }
            self.figure(&pieces, root);
            self.out.push_str("</div>\n");
        }
    }

    fn figure(&mut self, pieces: &Pieces, id: Id<Inference>) {
        let inference = pieces.inference(id);
        let lines: Vec<_> = pieces.conclusion(inference).iter().map(|line| escape(line)).collect();
        let link = self.link(inference.span);
        let conclusion = format!("<div class=\"conclusion\"{link}>{}</div>", lines.join("\n"));
        if !inference.has_bar() {
            return self.out.push_str(&conclusion);
        }
        self.out.push_str("<div class=\"inference\"><div class=\"premises\">");
        for premise in pieces.premises(inference) {
            match premise {
                Premise::Here(id) => self.figure(pieces, id),
                Premise::Elsewhere(first, last) => {
                    let name = pieces::name(first, last);
                    self.out += &format!("<a href=\"#tree-{}-{first}\">{name}</a>", self.trees);
                }
            }
        }
        let rule = escape(&inference.rule);
        self.out += &format!("</div><div class=\"rule\">{rule}</div>{conclusion}</div>");
    }
}

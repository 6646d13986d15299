//! An analysis as one web page.

use alloc::format;
use alloc::string::{String, ToString};

use super::Analysis;
use super::print::short;
use crate::Terminal;

const STYLE: &str = "
:root { color-scheme: light dark }
body { font: 16px/1.5 system-ui, sans-serif; max-width: 70rem; margin: 2rem auto; padding: 0 1rem }
h2 { margin-top: 2rem; border-bottom: 1px solid #8886 }
h3 { margin-bottom: 0 }
h3, pre, table { font-family: ui-monospace, monospace }
pre, table { font-size: 14px }
pre, .wide { overflow: auto }
pre { background: #8882; padding: .75rem }
table { border-collapse: collapse }
th, td { border: 1px solid #8886; padding: .2rem .6rem; text-align: left; vertical-align: top }
th { background: #8882 }
.grid th, .grid td, .verdicts { white-space: pre }
.clash { background: #e5484d40; outline: 2px solid #e5484d; outline-offset: -2px }
";

impl Analysis {
    /// A page with a syntax diagram for each rule, the sets, the table with its clashing cells
    /// highlighted, and the rest of the report. It loads nothing, and follows the reader's light or
    /// dark theme. It needs the `diagrams` feature.
    ///
    /// # Example
    ///
    /// ```
    /// let page = ll1::analyze!("S -> a S | a").to_html();
    /// assert!(page.contains("<svg") && page.contains(r#"<td class="clash""#));
    /// ```
    pub fn to_html(&self) -> String {
        let grammar = self.grammar();
        let title = format!("Grammar of {}", escape(grammar.written_rule(0).name()));
        let mut page = format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{title}</title>\n<style>{STYLE}</style>\n\
             <h1>{title}</h1>\n<p class=\"verdicts\">{}</p>\n<h2>Rules</h2>\n",
            self.verdicts(),
        );
        for (rule, svg) in grammar.rules().zip(self.0.diagrams) {
            page += &format!("<h3>{}</h3>\n<div class=\"wide\">{svg}</div>\n", escape(rule.name()));
        }
        page += &self.sets_html();
        page += &self.table_html();
        for (heading, text) in self.sections() {
            let (heading, text) = (escape(&heading), escape(text.trim_end()));
            page += &format!("<h2>{heading}</h2>\n<pre>{text}</pre>\n");
        }
        page + "</html>\n"
    }

    fn sets_html(&self) -> String {
        let set = |terminals: &mut dyn Iterator<Item = Terminal>| {
            terminals.fold(String::new(), |text, terminal| text + &escape(short(terminal)) + " ")
        };
        let mut html = String::from("<h2>Sets</h2>\n<table>\n<tr><th>Rule<th>FIRST<th>FOLLOW\n");
        for rule in self.grammar().rules() {
            let (first, follow) = (set(&mut rule.first()), set(&mut rule.follow()));
            let empty = if rule.is_nullable() { "ε" } else { "" };
            html += &format!("<tr><th>{}<td>{first}{empty}<td>{follow}\n", escape(rule.name()));
        }
        html += "</table>\n<p></p>\n<table>\n<tr><th>Production<th>SELECT\n";
        for production in self.grammar().rules().flat_map(|rule| rule.productions()) {
            let (text, select) = (escape(&production.to_string()), set(&mut production.select()));
            html += &format!("<tr><td>{text}<td>{select}\n");
        }
        html + "</table>\n"
    }

    fn table_html(&self) -> String {
        let grammar = self.grammar();
        let mut html =
            String::from("<h2>Table</h2>\n<div class=\"wide\"><table class=\"grid\">\n<tr><th>");
        for terminal in grammar.terminals() {
            html += &format!("<th>{}", escape(short(terminal)));
        }
        let mut cells = self.cells().into_iter().peekable();
        for (row, nonterminal) in grammar.tables.rows().iter().enumerate() {
            html += &format!("\n<tr><th>{}", escape(nonterminal.name));
            for terminal in grammar.terminals() {
                let cell = cells.next_if(|cell| cell.row == row && cell.terminal == terminal);
                let is_clash = cell.as_ref().is_some_and(|cell| cell.is_clash());
                html += if is_clash { "<td class=\"clash\" title=\"conflict\">" } else { "<td>" };
                html.extend(cell.map(|cell| escape(&cell.productions.join("\n"))));
            }
        }
        html + "\n</table></div>\n"
    }
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

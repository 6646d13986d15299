//! Turns the README and the pages in `docs` into modules, so that rustdoc shows the manual.
//!
//! The pages link to each other's files, which rustdoc does not have. So each link is rewritten:
//!
//! ```text
//! [views](trees.md#typed-views)   [views](crate::manual::trees#typed-views)
//! ![A diagram](docs/value.svg)    the picture itself, as an HTML block
//! [MIT](LICENSE-MIT)              MIT
//! ```

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// The module `manual` of the crate that is being built, whose README has `docs` beside it.
pub fn module() -> io::Result<TokenStream> {
    let variable = |name| PathBuf::from(env::var_os(name).unwrap_or_default());
    let readme = variable("CARGO_MANIFEST_DIR").join(variable("CARGO_PKG_README"));
    let mut pages = TokenStream::new();
    for entry in fs::read_dir(readme.with_file_name("docs"))? {
        let entry = entry?;
        if let Some(name) = module_name(&entry.file_name().to_string_lossy()) {
            pages.extend(page(&name, &entry.path(), TokenStream::new())?);
        }
    }
    page("manual", &readme, pages)
}

fn module_name(file: &str) -> Option<String> {
    let stem = file.strip_suffix(".md").filter(|stem| !stem.contains('/'))?;
    Some(stem.replace('-', "_"))
}

fn page(name: &str, path: &Path, children: TokenStream) -> io::Result<TokenStream> {
    let mut text = String::new();
    let mut is_in_code = false;
    // A link's text may go over a line end, so all prose up to the next fence is taken at once.
    let mut prose = String::new();
    for line in fs::read_to_string(path)?.split_inclusive('\n') {
        let is_fence = line.trim_start().starts_with("```");
        if is_in_code || is_fence {
            text += &rewrite_links(&std::mem::take(&mut prose), path)?;
            text += line;
            is_in_code ^= is_fence;
        } else {
            prose += line;
        }
    }
    text += &rewrite_links(&prose, path)?;
    let name = format_ident!("{name}");
    let path = path.to_string_lossy();
    Ok(quote! {
        #[doc = #text]
        pub mod #name {
            // Makes cargo build again when the page changes.
            const _: &str = include_str!(#path);
            #children
        }
    })
}

fn rewrite_links(mut prose: &str, page: &Path) -> io::Result<String> {
    let mut text = String::new();
    while let Some(Link { before, label, target, after }) = first_link(prose) {
        let (file, anchor) = target.split_at(target.find('#').unwrap_or(target.len()));
        if let Some(before) = before.strip_suffix('!') {
            let picture = fs::read_to_string(page.with_file_name(file))?;
            text += &format!("{before}<div style=\"overflow-x:auto\">{}</div>", picture.trim());
        } else if file.is_empty() || file.contains("://") {
            text += &format!("{before}[{label}]({target})");
        } else if let Some(module) = module_name(file.trim_start_matches("docs/")) {
            text += &format!("{before}[{label}](crate::manual::{module}{anchor})");
        } else if file == "../README.md" {
            text += &format!("{before}[{label}](crate::manual{anchor})");
        } else {
            text += &format!("{before}{label}");
        }
        prose = after;
    }
    Ok(text + prose)
}

/// `before[label](target)after`.
struct Link<'a> {
    before: &'a str,
    label: &'a str,
    target: &'a str,
    after: &'a str,
}

/// Brackets in a code span make no link.
fn first_link(prose: &str) -> Option<Link<'_>> {
    let mut is_in_code = false;
    let mut open = None;
    for (at, c) in prose.char_indices() {
        match (c, open) {
            ('`', _) => is_in_code = !is_in_code,
            _ if is_in_code => {}
            ('[', _) => open = Some(at),
            (']', Some(open)) if prose[at..].starts_with("](") => {
                let (target, after) = prose[at + 2..].split_once(')')?;
                return Some(Link {
                    before: &prose[..open],
                    label: &prose[open + 1..at],
                    target,
                    after,
                });
            }
            _ => {}
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn links_lead_to_modules() {
        let cases = [
            ("see [a\nb](docs/text-notation.md#c).", "see [a\nb](crate::manual::text_notation#c)."),
            ("[`#[x]`](trees.md) [y](#y)", "[`#[x]`](crate::manual::trees) [y](#y)"),
            ("`[a](b.md)` and [MIT](LICENSE-MIT)", "`[a](b.md)` and MIT"),
        ];
        for (prose, rewritten) in cases {
            assert_eq!(rewrite_links(prose, Path::new("page.md")).unwrap(), rewritten);
        }
    }
}

//! Which file of a crate imports which, read from its source.
//!
//! A file imports the one that defines a name, however many re-exports lie between them.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// A module or an item, from the root of its crate: `lexer::dfa` is `["lexer", "dfa"]`.
pub type ModulePath = Vec<String>;

pub type Graph = BTreeMap<ModulePath, BTreeSet<ModulePath>>;

#[derive(Default)]
struct Module {
    /// The paths in its `use` items. That of a glob ends with `*`.
    uses: Vec<Vec<String>>,
    /// The paths and the lone names in the rest of its code.
    mentions: BTreeSet<Vec<String>>,
    definitions: BTreeSet<String>,
}

pub struct Crate {
    /// The code of each module, without tests and comments.
    pub code: BTreeMap<ModulePath, String>,
    modules: BTreeMap<ModulePath, Module>,
}

impl Crate {
    /// `folder` is relative to the workspace.
    pub fn read(folder: &str) -> Self {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(folder);
        let mut code = BTreeMap::new();
        let mut pending = vec![(root, ModulePath::new())];
        while let Some((folder, parent)) = pending.pop() {
            for entry in folder.read_dir().unwrap() {
                let path = entry.unwrap().path();
                let stem = path.file_stem().unwrap().to_str().unwrap();
                let module = match stem {
                    "tests" | "testing" | "fuzz" => continue,
                    "mod" | "lib" => parent.clone(),
                    _ => child(&parent, stem),
                };
                if path.is_dir() {
                    pending.push((path, module));
                } else {
                    code.insert(module, std::fs::read_to_string(path).unwrap());
                }
            }
        }
        Self::new(code)
    }

    pub fn new(mut code: BTreeMap<ModulePath, String>) -> Self {
        for text in code.values_mut() {
            let lines = text.lines().take_while(|line| *line != "mod tests {");
            let lines: Vec<_> = lines.filter(|line| !line.trim().starts_with("//")).collect();
            *text = lines.join("\n");
        }
        let modules = code.iter().map(|(path, text)| (path.clone(), Module::new(text))).collect();
        Self { code, modules }
    }

    pub fn graph(&self) -> Graph {
        let mut graph = Graph::new();
        for (path, module) in &self.modules {
            let files = module.mentions.iter().filter_map(|mention| self.resolve(path, mention, 0));
            let files = files.filter(|file| file != path);
            graph.insert(path.clone(), files.collect());
        }
        graph
    }

    /// The module that defines what `path` means in the module `from`.
    fn resolve(&self, from: &ModulePath, path: &[String], depth: usize) -> Option<ModulePath> {
        const MAX_DEPTH: usize = 12;
        let (first, rest) = path.split_first().filter(|_| depth < MAX_DEPTH)?;
        let within = |module: &ModulePath| self.resolve(module, rest, depth + 1);
        match first.as_str() {
            "crate" => return within(&ModulePath::new()),
            "super" => return within(&from.split_last()?.1.to_vec()),
            "self" => return within(from),
            _ => {}
        }
        if !rest.is_empty() && self.modules.contains_key(&child(from, first)) {
            return within(&child(from, first));
        }
        let module = &self.modules[from];
        if module.definitions.contains(first) {
            return Some(from.clone());
        }
        let named = module.uses.iter().filter(|used| used.last() == Some(first));
        let globs = module.uses.iter().filter(|used| used.last().is_some_and(|last| last == "*"));
        named.chain(globs).find_map(|used| {
            let whole = [&used[..used.len() - 1], path].concat();
            self.resolve(from, &whole, depth + 1).filter(|_| whole != path)
        })
    }
}

fn child(parent: &[String], name: &str) -> ModulePath {
    [parent, &[name.to_owned()]].concat()
}

impl Module {
    fn new(code: &str) -> Self {
        const KEYWORDS: [&str; 7] = ["struct", "enum", "trait", "type", "const", "static", "fn"];
        let mut module = Self::default();
        let mut lines = code.lines();
        while let Some(line) = lines.next() {
            let words: Vec<_> = line.split(|c| !is_in_name(c)).collect();
            if let Some((before, tree)) = line.split_once("use ")
                && (before.is_empty() || before.starts_with("pub"))
            {
                let mut tree = tree.to_owned();
                while !tree.contains(';') {
                    tree += lines.next().unwrap_or(";");
                }
                module.uses.extend(leaves(&tree));
                continue;
            }
            // An item of the module is not indented, but an id in `id! { … }` is, and stands alone.
            if !line.starts_with(' ') {
                let names = words.windows(2).filter(|pair| KEYWORDS.contains(&pair[0]));
                module.definitions.extend(names.map(|pair| pair[1].to_owned()));
            }
            let id = line.strip_prefix("id!(").unwrap_or(line).trim().trim_end_matches(");");
            if id.ends_with("Id") && id.chars().all(is_in_name) {
                module.definitions.insert(id.to_owned());
            }
            // What follows a dot is a field or a method.
            for chain in line.split(|c| !is_in_name(c) && c != ':' && c != '.') {
                let path = chain.split('.').next().unwrap_or_default().trim_end_matches(':');
                module.mentions.insert(path.split("::").map(str::to_owned).collect());
            }
        }
        module
    }
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// `a::{self, b::c};` has `a` and `a::b::c`.
fn leaves(tree: &str) -> Vec<Vec<String>> {
    let mut leaves = Vec::new();
    let mut prefixes = vec![Vec::new()];
    for piece in tree.split_inclusive(['{', '}', ',', ';']) {
        let written = piece.split([' ', '{', '}', ',', ';']).find(|word| !word.is_empty());
        let segments = written.unwrap_or_default().split("::");
        let mut path: Vec<String> = prefixes.last().cloned().unwrap_or_default();
        path.extend(segments.filter(|name| !["", "self"].contains(name)).map(str::to_owned));
        if piece.ends_with('{') {
            prefixes.push(path);
            continue;
        }
        if written.is_some() {
            leaves.push(path);
        }
        if piece.ends_with('}') {
            prefixes.pop();
        }
    }
    leaves
}

/// The imports between siblings, where a folder stands for all that is in it.
///
/// A module and its children are one whole: it declares them, and they use what it defines.
pub fn between_siblings(graph: &Graph) -> Graph {
    let mut siblings: Graph = graph.keys().map(|file| (file.clone(), BTreeSet::new())).collect();
    for (file, imports) in graph {
        for import in imports {
            if let Some(fork) = file.iter().zip(import).position(|(a, b)| a != b) {
                let sibling = siblings.get_mut(&file[..=fork]).unwrap();
                sibling.insert(import[..=fork].to_vec());
            }
        }
    }
    siblings
}

/// The groups of files in which each reaches all the others.
pub fn circles(graph: &Graph) -> BTreeSet<BTreeSet<ModulePath>> {
    let mut reached = Graph::new();
    for (file, imports) in graph {
        let found = reached.entry(file.clone()).or_default();
        let mut pending: Vec<_> = imports.iter().collect();
        while let Some(next) = pending.pop() {
            if found.insert(next.clone()) {
                pending.extend(&graph[next]);
            }
        }
    }
    let mut circles = BTreeSet::new();
    for (file, found) in reached.iter().filter(|(file, found)| found.contains(*file)) {
        let returns = |other: &&ModulePath| reached[*other].contains(file);
        circles.insert(found.iter().filter(returns).cloned().collect());
    }
    circles
}

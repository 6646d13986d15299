//! Finds the files that all parsers of a format accept.

use std::fs;
use std::path::{Path, PathBuf};

use crate::Format;

pub struct Corpus {
    pub name: String,
    pub format: &'static Format,
    pub texts: Vec<String>,
}

impl Corpus {
    /// Reads a file, or those below a folder. Fails if the parsers disagree on a file's size.
    pub fn read(root: &Path, formats: &[&'static Format]) -> Result<Self, String> {
        let mut paths = Vec::new();
        add_files(root, &mut paths).map_err(|e| format!("{}: {e}", root.display()))?;
        paths.sort();
        let count = |format: &Format| paths.iter().filter(|path| is_in(format, path)).count();
        let format = formats.iter().max_by_key(|format| count(format));
        let Some(&format) = format.filter(|format| count(format) > 0) else {
            let known: Vec<_> = formats.iter().map(|format| format.extensions.join(", ")).collect();
            return Err(format!("{}: no file ends in {}", root.display(), known.join(", ")));
        };

        let mut texts = Vec::new();
        for path in paths.iter().filter(|path| is_in(format, path)) {
            let bytes = fs::read(path).map_err(|e| format!("{}: {e}", path.display()))?;
            let text = String::from_utf8_lossy(&bytes).into_owned();
            let sizes = format.parsers.iter().map(|&(name, parse)| {
                let output = parse(&text).ok_or(name)?;
                Ok((name, output.size()))
            });
            match sizes.collect::<Result<Vec<_>, &str>>() {
                Err(name) => eprintln!("leaving out {}: {name} rejects it", path.display()),
                Ok(sizes) if sizes.iter().all(|size| size.1 == sizes[0].1) => texts.push(text),
                Ok(sizes) => return Err(format!("{}: sizes differ: {sizes:?}", path.display())),
            }
        }
        if texts.is_empty() {
            return Err(format!("{}: no file is left", root.display()));
        }
        let name = root.file_name().unwrap_or(root.as_os_str()).to_string_lossy().into_owned();
        Ok(Self { name, format, texts })
    }
}

fn is_in(format: &Format, path: &Path) -> bool {
    path.extension().is_some_and(|own| format.extensions.iter().any(|known| own == *known))
}

/// Follows no link inside a folder, so that no file counts twice.
fn add_files(path: &Path, files: &mut Vec<PathBuf>) -> std::io::Result<()> {
    if !path.metadata()?.is_dir() {
        files.push(path.to_owned());
        return Ok(());
    }
    for entry in path.read_dir()? {
        let entry = entry?;
        if !entry.file_type()?.is_symlink() {
            add_files(&entry.path(), files)?;
        }
    }
    Ok(())
}

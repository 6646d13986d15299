//! Small packages in a temporary folder, and the cargo commands that build them.

use std::path::{Path, PathBuf};
use std::process::{self, Command};
use std::time::Duration;
use std::{env, fs, thread};

use crate::{Result, cpu, memory};

/// It calls `parse`, or rustc would generate no code for it.
const MAIN: &str = r#"#![allow(dead_code)]

mod grammar;

#[derive(Debug, Clone, PartialEq)]
pub enum Json<'a> {
    Null,
    Bool(bool),
    Num(&'a str),
    Str(&'a str),
    Arr(Vec<Json<'a>>),
    Obj(Vec<(&'a str, Json<'a>)>),
}

fn main() {
    let input = std::env::args().nth(1).unwrap_or_default();
    let _ = std::hint::black_box(grammar::parse(&input));
}
"#;

/// What is asked of cargo.
#[derive(Clone, Copy)]
pub enum Job {
    Check,
    Debug,
    Release,
}

impl Job {
    fn args(self) -> &'static [&'static str] {
        match self {
            Self::Check => &["check", "--offline"],
            Self::Debug => &["build", "--offline"],
            Self::Release => &["build", "--offline", "--release"],
        }
    }
}

#[derive(Clone, Copy)]
pub struct Cost {
    pub cpu_seconds: f64,
    /// Of the largest process.
    pub peak_bytes: u64,
}

#[derive(Clone, Copy)]
pub enum Library {
    Logos,
    Peg,
    Ll1,
}

impl Library {
    /// Its name, and its source as a manifest gives it.
    fn dependency(self) -> (&'static str, String) {
        match self {
            Self::Logos => ("logos", r#""0.16""#.to_owned()),
            Self::Peg => ("peg", r#""0.8""#.to_owned()),
            Self::Ll1 => ("ll1", format!("{{ path = {:?} }}", repository().join("runtime"))),
        }
    }
}

pub fn repository() -> &'static Path {
    let benches = Path::new(env!("CARGO_MANIFEST_DIR"));
    benches.parent().expect("benches/ is inside the repository")
}

/// A temporary folder, removed on drop.
pub struct Scratch(PathBuf);

impl Scratch {
    pub fn new() -> Result<Self> {
        let folder = env::temp_dir().join(format!("ll1-build-times-{}", process::id()));
        fs::create_dir(&folder).map_err(|e| format!("cannot create {}: {e}", folder.display()))?;
        Ok(Self(folder.canonicalize()?))
    }

    /// Each library has one package, so that measurements can share its compiled dependencies.
    pub fn package(&self, library: Library, grammar: &str) -> Result<Package> {
        let (name, source) = library.dependency();
        let folder = self.0.join(name);
        // ll1 is built as a crate from a registry is, though it comes from a path.
        let manifest = format!(
            "[package]\nname = \"subject\"\nedition = \"2024\"\n\n\
             [workspace]\n\n[profile.dev.package.\"*\"]\nincremental = false\n\n\
             [dependencies]\n{name} = {source}\n"
        );
        fs::create_dir_all(folder.join("src"))?;
        fs::write(folder.join("Cargo.toml"), manifest)?;
        fs::write(folder.join("src/main.rs"), MAIN)?;
        // The same versions as in the speed comparison.
        fs::copy(repository().join("benches/Cargo.lock"), folder.join("Cargo.lock"))?;

        let package = Package { folder, library: name };
        package.write_grammar(grammar)?;
        package.cargo(&["fetch"])?;
        Ok(package)
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        if let Err(error) = fs::remove_dir_all(&self.0) {
            eprintln!("cannot remove {}: {error}", self.0.display());
        }
    }
}

pub struct Package {
    folder: PathBuf,
    library: &'static str,
}

impl Package {
    pub fn write_grammar(&self, grammar: &str) -> Result<()> {
        Ok(fs::write(self.folder.join("src/grammar.rs"), grammar)?)
    }

    pub fn build(&self, job: Job) -> Result<Cost> {
        let before = cpu::children_seconds()?;
        let mut peak_bytes = 0;
        thread::scope(|scope| {
            let cargo = scope.spawn(|| self.cargo(job.args()).map_err(|e| e.to_string()));
            while !cargo.is_finished() {
                peak_bytes = peak_bytes.max(memory::peak_in(&self.folder));
                thread::sleep(Duration::from_millis(50));
            }
            cargo.join().expect("running cargo does not panic")
        })?;
        Ok(Cost { cpu_seconds: cpu::children_seconds()? - before, peak_bytes })
    }

    pub fn build_library(&self, job: Job) -> Result<()> {
        self.cargo(&[job.args(), &["--package", self.library]].concat())
    }

    pub fn clean_all(&self) -> Result<()> {
        self.cargo(&["clean"])
    }

    /// Removes the package's own output and incremental cache, and keeps its dependencies'.
    pub fn clean_own(&self) -> Result<()> {
        self.cargo(&["clean", "--package", "subject"])?;
        self.cargo(&["clean", "--package", "subject", "--release"])
    }

    fn cargo(&self, args: &[&str]) -> Result<()> {
        let target = self.folder.join("target");
        let output = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()))
            .args(args)
            .current_dir(&self.folder)
            // A shared folder or a compiler cache would hide work.
            .env("CARGO_TARGET_DIR", &target)
            .env("CARGO_BUILD_BUILD_DIR", &target)
            .env("RUSTC_WRAPPER", "")
            .env_remove("CARGO_INCREMENTAL")
            .output()
            .map_err(|e| format!("cannot run cargo: {e}"))?;
        if !output.status.success() {
            let log = String::from_utf8_lossy(&output.stderr);
            return Err(format!("cargo {} failed:\n{log}", args.join(" ")).into());
        }
        Ok(())
    }
}

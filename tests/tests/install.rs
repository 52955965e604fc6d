//! What each way to install compiles, and that it works once the checkout it came from is gone.

use std::collections::BTreeSet;
use std::process::Command;

use panel_gen_tests::{Run, root};

/// The name and the version of each crate that a build of one package compiles.
fn compiled(arguments: &[&str]) -> BTreeSet<(String, String)> {
    let mut command = Command::new(env!("CARGO"));
    let tree = "tree --offline --edges normal,build --prefix none".split(' ');
    let listing = Run::of(command.current_dir(root()).args(tree).args(arguments)).ok();
    let package = |line: &str| {
        let mut words = line.split(' ');
        let name = words.next().unwrap().to_owned();
        (name, words.next().unwrap()[1..].to_owned())
    };
    listing.lines().map(package).collect()
}

const MACRO: [&str; 2] = ["--package", "panel-macros"];
const GENERATOR: [&str; 3] = ["--package", "panel-gen", "--no-default-features"];

#[test]
fn the_macro_and_the_generator_compile_no_reader_and_no_clap() {
    let has = |arguments: &[&str], prefix: &str| {
        let crates = compiled(arguments);
        crates.iter().any(|(name, _)| name.starts_with(prefix))
    };
    for name in ["panel-import", "hayro", "calamine", "encoding_rs", "clap"] {
        assert!(has(&["--package", "panel-gen"], name), "{name}");
        assert!(!has(&MACRO, name) && !has(&GENERATOR, name), "{name}");
    }
}

/// This goes by what each crate declares, since a machine may have only one toolchain.
#[test]
fn only_the_pdf_reader_needs_a_rust_newer_than_1_88() {
    let mut command = Command::new(env!("CARGO"));
    let metadata = "metadata --offline --format-version 1 --filter-platform host-tuple".split(' ');
    let metadata = Run::of(command.current_dir(root()).args(metadata)).json();
    let needed_minor_version = |arguments: &[&str]| {
        let crates = compiled(arguments);
        let minor_version = |package: &serde_json::Value| {
            let text = |key: &str| package[key].as_str().map(str::to_owned);
            crates.get(&(text("name")?, text("version")?))?;
            text("rust_version")?.split('.').nth(1)?.parse::<u32>().ok()
        };
        let packages = metadata["packages"].as_array().unwrap();
        packages.iter().filter_map(minor_version).max()
    };
    assert_eq!(needed_minor_version(&MACRO), Some(88));
    assert_eq!(needed_minor_version(&GENERATOR), Some(88));
    let without_pdf = [&GENERATOR[..], &["--features", "cli"]].concat();
    assert_eq!(needed_minor_version(&without_pdf), Some(88));
    assert_eq!(needed_minor_version(&["--package", "panel-gen"]), Some(92));
}

mod full {
    use std::ffi::OsStr;
    use std::path::{Path, PathBuf};
    use std::process::Command;
    use std::sync::{Mutex, MutexGuard, PoisonError};
    use std::{env, fs};

    use panel_gen_tests::{Run, Sandbox, root, tools_dir};

    const CRATES: [&str; 6] = [
        "panel-core",
        "panel-datasheets",
        "panel-spec",
        "panel-import",
        "panel-macros",
        "panel-gen",
    ];

    /// A git repository with the files of this working tree, and a user's crate beside it.
    struct Machine {
        folder: Sandbox,
        /// The repository's folder. Cargo names its own copies after it.
        name: &'static str,
        /// The tests take turns with one target folder, which keeps the registry's crates built.
        _turn: MutexGuard<'static, ()>,
    }

    impl Machine {
        fn new(name: &'static str) -> Self {
            static TURN: Mutex<()> = Mutex::new(());
            let (_turn, folder) = (
                TURN.lock().unwrap_or_else(PoisonError::into_inner),
                Sandbox::new(),
            );
            let list = [
                "ls-files",
                "-z",
                "--cached",
                "--others",
                "--exclude-standard",
            ];
            for file in Run::of(Command::new("git").current_dir(root()).args(list))
                .ok()
                .split_terminator('\0')
            {
                // A file that was deleted but not yet committed is still listed.
                if let Ok(content) = fs::read(root().join(file)) {
                    folder.write(Path::new(name).join(file), content);
                }
            }
            let identity = [
                "-c",
                "user.name=test",
                "-c",
                "user.email=test@example.com",
                "-c",
                "commit.gpgsign=false",
            ];
            for arguments in [
                &["init"][..],
                &["add", "."],
                &["commit", "--no-verify", "-m", "Snapshot"],
            ] {
                folder
                    .run("git", &[&["-C", name][..], &identity, arguments].concat())
                    .ok();
            }
            let machine = Self {
                folder,
                name,
                _turn,
            };
            // Cargo would take the build of an earlier snapshot for this one's.
            machine.cargo(
                name,
                &[&["clean"][..], &CRATES.map(|name| ["-p", name]).concat()].concat(),
            );
            machine
        }

        fn url(&self) -> String {
            format!("file://{}", self.folder.path(self.name).display())
        }

        /// Cargo's home is not the developer's, so that the copies it keeps can be removed.
        fn cargo_home() -> PathBuf {
            let home = tools_dir().join("install/home");
            fs::create_dir_all(&home).unwrap();
            let own = env::var_os("CARGO_HOME")
                .map(PathBuf::from)
                .or(env::home_dir().map(|home| home.join(".cargo")));
            // It may name a mirror of the registry.
            if let Some(config) = own
                .map(|own| own.join("config.toml"))
                .filter(|config| config.is_file())
            {
                fs::copy(config, home.join("config.toml")).unwrap();
            }
            home
        }

        /// A command that may run Cargo, which then builds in the shared target folder.
        fn builder(&self, program: impl AsRef<OsStr>, folder: &str) -> Command {
            let mut command = Command::new(program);
            command
                .current_dir(self.folder.path(folder))
                .env("CARGO_HOME", Self::cargo_home())
                .env("CARGO_TARGET_DIR", tools_dir().join("install/target"))
                .env("CARGO_PROFILE_DEV_DEBUG", "false")
                .env("CARGO_INCREMENTAL", "0");
            command
        }

        #[track_caller]
        fn cargo(&self, folder: &str, arguments: &[&str]) -> String {
            Run::of(self.builder(env!("CARGO"), folder).args(arguments)).ok()
        }

        /// Runs the pip of a virtual environment in the repository. It builds the dev profile.
        #[track_caller]
        fn pip(&self, environment: &str, arguments: &[&str]) {
            let pip = self.folder.path(environment).join("bin/pip");
            let mut command = self.builder(pip, self.name);
            command.env("MATURIN_PEP517_ARGS", "--profile dev");
            Run::of(command.args(arguments)).ok();
        }

        fn remove(&self, folder: &str) {
            fs::remove_dir_all(self.folder.path(folder)).unwrap();
        }

        fn remove_cargo_s_copies(&self) {
            for kind in ["git/checkouts", "git/db"] {
                let copies = fs::read_dir(Self::cargo_home().join(kind))
                    .unwrap()
                    .map(|entry| entry.unwrap());
                for copy in
                    copies.filter(|copy| copy.file_name().to_string_lossy().starts_with(self.name))
                {
                    fs::remove_dir_all(copy.path()).unwrap();
                }
            }
        }

        /// A crate that uses the macro, and the library in its build script. `source` says where
        /// they come from, such as `version = "0.1.0"`.
        fn write_user(&self, source: &str) {
            let manifest = format!(
                "[package]\nname = \"user-of-{}\"\nedition = \"2021\"\n[workspace]\n\
                 [dependencies]\npanel-core = {{ {source} }}\npanel-macros = {{ {source} }}\n\
                 [build-dependencies]\npanel-gen = {{ {source}, default-features = false }}\n",
                self.name
            );
            let build = r#"
                fn main() {
                    panel_gen::Generator::new().panel("TCG104VGLABANN").build().unwrap();
                }"#;
            let main = r#"
                const LCD: panel_core::Panel = panel_macros::panel!(TCG104VGLABANN);
                fn main() {
                    let header = include_str!(concat!(env!("OUT_DIR"), "/tcg104vglabann.h"));
                    assert!(header.contains(" 25180000"));
                    print!("{} {}", LCD.timing.pixel_clock.hz(), LCD.timing.h.total());
                }"#;
            self.folder
                .write("user/Cargo.toml", manifest)
                .write("user/build.rs", build)
                .write("user/src/main.rs", main);
            self.folder.write(
                "user/Cargo.lock",
                fs::read(root().join("Cargo.lock")).unwrap(),
            );
        }

        #[track_caller]
        fn assert_user_works(&self) {
            assert_eq!(self.cargo("user", &["run", "--offline"]), "25180000 800");
        }

        /// The installed command generates, and carries every datasheet, template and controller.
        #[track_caller]
        fn assert_command_works(&self) {
            let (folder, installed) = (&self.folder, self.folder.path("installed/bin/panel-gen"));
            folder
                .run(
                    &installed,
                    &["generate", "TCG104VGLABANN", "--out-dir", "out"],
                )
                .clean();
            assert_eq!(
                folder.list("out"),
                [
                    "tcg104vglabann.dtso",
                    "tcg104vglabann.h",
                    "tcg104vglabann.vh"
                ]
            );
            assert!(folder.read("out/tcg104vglabann.h").contains(" 25180000"));
            assert_eq!(
                folder.run(&installed, &["list"]).clean(),
                folder.panel_gen(&["list"]).clean()
            );
            folder
                .run(&installed, &["generate", "--all", "--out-dir", "all"])
                .ok();
            folder
                .panel_gen(&["generate", "--all", "--out-dir", "all", "--check"])
                .ok();
            let solve = [
                "solve",
                "TCG104VGLABANN",
                "--controller",
                "ice40",
                "--source-clock",
                "12MHz",
            ];
            assert!(folder.run(&installed, &solve).ok().contains("25.125 MHz"));
        }
    }

    #[test]
    #[ignore = "needs git and the registry: run tests/run --full"]
    fn cargo_install_from_git() {
        let machine = Machine::new("git-install");
        machine.cargo(
            "",
            &[
                "install",
                "--git",
                &machine.url(),
                "panel-gen",
                "--locked",
                "--debug",
                "--root",
                "installed",
            ],
        );
        machine.remove(machine.name);
        machine.remove_cargo_s_copies();
        machine.assert_command_works();
    }

    #[test]
    #[ignore = "needs git and the registry: run tests/run --full"]
    fn a_git_dependency() {
        let machine = Machine::new("git-dependency");
        machine.write_user(&format!("git = {:?}", machine.url()));
        machine.cargo("user", &["fetch"]);
        machine.remove(machine.name);
        machine.assert_user_works();
        machine.remove_cargo_s_copies();
    }

    #[test]
    #[ignore = "needs git and the registry: run tests/run --full"]
    fn the_packaged_crates() {
        let machine = Machine::new("packages");
        let folder = &machine.folder;
        // Cargo's own verification is one more build of what is built and run below.
        machine.cargo(
            machine.name,
            &[
                "package",
                "--workspace",
                "--exclude=init-sequence-example",
                "--locked",
                "--no-verify",
                "--target-dir",
                "../made",
            ],
        );
        machine.remove(machine.name);

        let version = folder
            .panel_gen(&["--version"])
            .clean()
            .trim()
            .replace("panel-gen ", "");

        // The crates stand in for the registry's, with nothing beside them.
        let mut patch = "[patch.crates-io]\n".to_owned();
        for name in CRATES {
            let unpacked = format!("crates/{name}/{name}-{version}");
            fs::create_dir_all(folder.path(&unpacked)).unwrap();
            let archive = format!("made/package/{name}-{version}.crate");
            folder
                .run("tar", &["-xzmf", &archive, "-C", &format!("crates/{name}")])
                .clean();
            for file in ["README.md", "LICENSE-MIT", "LICENSE-APACHE"] {
                let packaged = folder.read(format!("{unpacked}/{file}"));
                assert_eq!(packaged, fs::read_to_string(root().join(file)).unwrap());
            }
            patch += &format!("{name}.path = {:?}\n", folder.path(unpacked));
        }
        folder.write(".cargo/config.toml", patch);

        machine.write_user(&format!("version = {version:?}"));
        machine.cargo("user", &["fetch"]);
        machine.assert_user_works();

        let tool = format!("crates/panel-gen/panel-gen-{version}");
        machine.cargo(
            "",
            &["install", "--path", &tool, "--debug", "--root", "installed"],
        );
        machine.remove("crates");
        machine.assert_command_works();
    }

    #[test]
    #[cfg(unix)]
    #[ignore = "needs git, Python and the registries: run tests/run --full"]
    fn pip_installs_the_checkout_and_then_its_wheel_without_cargo() {
        let machine = Machine::new("wheel");
        let folder = &machine.folder;
        for environment in ["with-rust", "installed"] {
            folder.run("python3", &["-m", "venv", environment]).ok();
        }
        machine.pip("with-rust", &["install", "."]);
        machine.pip("with-rust", &["wheel", ".", "--wheel-dir", "../wheels"]);
        machine.remove(machine.name);
        let version = folder.panel_gen(&["--version"]).clean();
        let from_checkout = folder.path("with-rust/bin/panel-gen");
        assert_eq!(folder.run(from_checkout, &["--version"]).clean(), version);
        machine.remove("with-rust");

        // Nothing but the environment's own programs can be found.
        let without_cargo = |program: &str, arguments: &[&str]| {
            let programs = folder.path("installed/bin");
            let mut command = folder.command(programs.join(program));
            Run::of(command.env_clear().env("PATH", programs).args(arguments))
        };
        let install = ["install", "--no-index", "--find-links=wheels", "panel-gen"];
        without_cargo("pip", &install).ok();
        let files = without_cargo("pip", &["show", "--files", "panel-gen"]).ok();
        assert!(files.contains("LICENSE-MIT") && files.contains("LICENSE-APACHE"));
        without_cargo("panel-gen", &["generate", "THG057VG1AC"]).ok();
        assert!(folder.read("thg057vg1ac.h").contains(" 25180000"));
        let as_module = without_cargo("python", &["-m", "panel_gen", "--version"]);
        assert_eq!(as_module.clean(), version);
        without_cargo("python", &["-m", "panel_gen", "lint", "gone.ron"]).exits(2);
        machine.assert_command_works();
    }
}

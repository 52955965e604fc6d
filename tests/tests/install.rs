//! Each way to install does the main job after the checkout that it came from is gone.

mod full {
    use std::path::{Path, PathBuf};
    use std::process::Command;
    use std::sync::{Mutex, MutexGuard, PoisonError};
    use std::{env, fs};

    use panel_gen_tests::{Run, Sandbox, root, tools_dir};

    const CRATES: [&str; 5] = [
        "panel-core",
        "panel-datasheets",
        "panel-spec",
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

        #[track_caller]
        fn cargo(&self, folder: &str, arguments: &[&str]) -> String {
            let mut command = Command::new(env!("CARGO"));
            command
                .current_dir(self.folder.path(folder))
                .args(arguments)
                .env("CARGO_HOME", Self::cargo_home());
            command.env("CARGO_TARGET_DIR", tools_dir().join("install/target"));
            Run::of(
                command
                    .env("CARGO_PROFILE_DEV_DEBUG", "false")
                    .env("CARGO_INCREMENTAL", "0"),
            )
            .ok()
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

        /// A crate that uses the macro, and the library in its build script. `source` is a dependency's key.
        fn write_user(&self, source: &str) {
            let manifest = format!(
                "[package]\nname = \"user-of-{}\"\nedition = \"2021\"\n[workspace]\n\
                 [dependencies]\npanel-core = {{ {source} }}\npanel-macros = {{ {source} }}\n\
                 [build-dependencies]\npanel-gen = {{ {source}, default-features = false }}\n",
                self.name
            );
            let build = r#"fn main() { panel_gen::Generator::new().panel("TCG104VGLABANN").build().unwrap(); }"#;
            let main = r#"
                const LCD: panel_core::Panel = panel_macros::panel!(TCG104VGLABANN);
                fn main() {
                    assert!(include_str!(concat!(env!("OUT_DIR"), "/tcg104vglabann.h")).contains(" 25180000"));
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

        /// The installed command does the main job, and carries every datasheet, template and controller.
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
}

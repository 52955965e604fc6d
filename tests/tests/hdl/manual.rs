//! The examples of `docs/fpga.md`, run as they are written.

mod full {
    use std::fs;

    use panel_gen_tests::{Sandbox, binary, root};

    use crate::GENERATOR;

    #[test]
    #[ignore = "needs iverilog and yosys: run tests/run --full"]
    fn the_commands_print_what_the_page_shows() {
        let page = fs::read_to_string(root().join("docs/fpga.md")).unwrap();
        let blocks = |language: &str| -> String {
            page.split("```")
                .filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'))
                .collect()
        };
        let sandbox = Sandbox::new();
        for file in GENERATOR {
            sandbox.write(
                format!("hdl/{file}"),
                fs::read(root().join("hdl").join(file)).unwrap(),
            );
        }
        let script = blocks("sh").replace("panel-gen ", "\"$0\" ");
        sandbox.write("bench.v", blocks("verilog"));
        assert_eq!(
            sandbox
                .run("sh", &["-ec", &script, binary().to_str().unwrap()])
                .ok(),
            blocks("text")
        );
        assert!(sandbox.read("pattern.json").contains("SB_LUT4"));
    }
}

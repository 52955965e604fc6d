use std::rc::Rc;

use panel_spec::{Diagnostic, Source};
use proptest::prelude::*;

use super::{Call, Library, Machine, Value};
use crate::syntax::cpp;
use crate::syntax::place::Fault;

/// Keeps the numbers that `out` is called with, and the bytes that `send` points to.
struct Recorder(Vec<i64>);

impl<'a> Library<'a> for Recorder {
    fn constant(&self, _: &str) -> Option<i64> {
        None
    }

    fn call(&mut self, call: &Call<'a>, machine: &mut Machine<'a>) -> Result<Value<'a>, Fault> {
        match (call.name, &call.arguments[..]) {
            ("out", [value]) => self.0.push(
                value
                    .number()
                    .ok_or_else(|| machine.not_known(value, call.at))?,
            ),
            ("send", [pointer, Value::Number(count)]) => {
                let bytes = machine
                    .memory
                    .bytes(pointer, *count as usize)
                    .unwrap_or_default();
                self.0.extend(bytes.into_iter().map(i64::from));
            }
            ("alloc", [Value::Number(bytes)]) => return Ok(Value::Allocated(*bytes as usize)),
            ("main", _) => return Err(machine.files.fault(call.at, "there is no `main`")),
            _ => {}
        }
        Ok(Value::Success(call.at))
    }

    fn is_idle(&self, name: &str) -> bool {
        name == "log"
    }
}

fn run(text: &str) -> Result<Vec<i64>, String> {
    let message = |fault: Fault| Diagnostic::from(fault).message;
    let unit = cpp::run_fully(Rc::new(Source::new("a.c", text)), None, &[]).map_err(message)?;
    let mut recorder = Recorder(Vec::new());
    let start = *unit.tokens.first().ok_or("empty")?;
    let main = Value::Function("main");
    Machine::new(&unit)
        .call(&main, Vec::new(), start, &mut recorder)
        .map_err(message)?;
    Ok(recorder.0)
}

/// Each with what it gives, by the rules of C.
const PROGRAMS: &[(&str, &[i64])] = &[
    ("int main(void) { u8 a = 250; s8 b = 200; a += 10; out(a); out(b); out((u16)-1); out(-7 / 2); }", &[4, -56, 65535, -3]),
    ("int main(void) { int i = 1; out(2 + 3 * 4 << 1 | 1); out(i++); out(--i); out(i > 1 ? 5 : i && !0); }", &[29, 1, 1, 1]),
    (
        "enum { A, B = 4, C }; struct row { u8 command; u8 data[3]; int length; };
         static const struct row rows[] = { {0xB0, {1, 2}, 2}, [2] = {.length = 1, .command = C}, };
         int main(void) { for (const struct row *r = rows; r < rows + sizeof(rows) / sizeof(rows[0]); r++) {
             if (!r->length) continue; out(r->command); send(r->data, r->length); } }",
        &[0xB0, 1, 2, 5, 0],
    ),
    (
        "#define SEQ(bytes...) ({ static const u8 d[] = { bytes }; send(d, sizeof(d)); 7; })
         int main(void) { out(SEQ(1, 2)); send((u8[]){3, 4} + 1, 1); send(\"\\x05\\x06\", 2); u16 w = 0x0807; send(&w, 2); }",
        &[1, 2, 7, 4, 5, 6, 7, 8],
    ),
    (
        "struct ops { int (*get)(int); union { int n; struct { u8 x, y; } pair; } arg; };
         static int twice(int n) { return 2 * n; } static struct ops ops = { twice, { .pair = {3, 4} } };
         int main(void) { struct ops *copy = alloc(sizeof(*copy)); *copy = ops; ops.arg.pair.y = 0; out(copy->get(copy->arg.pair.y)); }",
        &[8],
    ),
    (
        "int main(void) { int n = 0; do { switch (n) { case 0: out(10); case 1: out(11); break; default: goto end; }
         } while (++n); out(12); end: out(n); return 0; }",
        &[10, 11, 11, 2],
    ),
    (
        "int main(void) { int ret = start(); struct thing *thing = find(); if (ret < 0 || !thing) return ret;
         if (thing->id != 5) { log(\"no\"); return -1; } out(1); }",
        &[1],
    ),
];

#[test]
fn programs_give_what_a_compiler_would_make_them_give() {
    for (text, expected) in PROGRAMS {
        assert_eq!(run(text).as_deref(), Ok(*expected), "{text}");
    }
}

#[test]
fn what_is_not_known_never_decides_or_becomes_data() {
    for (body, cause) in [
        ("out(SOME_NAME + 1);", "`SOME_NAME`"),
        ("int level = brightness(); out(level);", "`brightness`"),
        ("if (WIDE) out(1);", "`WIDE`"),
        ("if (WIDE) return 0; out(1);", "`WIDE`"),
        ("\n#ifdef WIDE\nout(1);\n#endif\n", "#ifdef WIDE"),
    ] {
        let error = run(&format!("int main(void) {{ {body} }}")).expect_err(body);
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn endless_programs_are_refused() {
    let deep = format!("int main(void) {{ out({}1); }}", "1 + (".repeat(100_000));
    let long = format!("int main(void) {{ out({}1); }}", "1 + ".repeat(100_000));
    for text in [
        "int main(void) { for (;;); }",
        "int main(void) { again: goto again; }",
        "int main(void) { return main(); }",
        "int main(void) { u8 all[1000000000000]; }",
        "struct a { struct a b; }; int main(void) { struct a a; }",
        &deep,
        &long,
    ] {
        assert!(run(text).is_err());
    }
}

proptest! {
    #[test]
    fn a_damaged_program_never_panics(
        (text, _) in prop::sample::select(PROGRAMS),
        at in any::<prop::sample::Index>(),
        removed in 0..12_usize,
        inserted in "[-(){}\\[\\],;=.*&\"0 x]{0,3}",
    ) {
        let (before, after) = text.split_at(at.index(text.len()));
        let damaged = format!("{before}{inserted}{}", after.get(removed..).unwrap_or_default());
        prop_assert!(run(&damaged).err().is_none_or(|message| !message.is_empty()));
    }
}

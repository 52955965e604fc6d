//! Reads statements such as `SPI_WriteComm(0x11); Delay(120);`.

use std::collections::HashMap;

use super::code::Code;
use super::find::Functions;
use super::rows::{Layout, Row};
use super::steps::{Steps, Value};
use super::vocabulary::{self, Role, has};
use crate::config::cpp::{Kind, Token};
use crate::config::place::{Fault, excerpt};

/// These bound the work that functions which call each other can make.
const MAX_DEPTH: usize = 80;
const MAX_TOKENS: usize = 2_000_000;

/// The variables that hold a call's result.
const RESULTS: [&str; 7] = ["ret", "err", "rc", "res", "result", "status", "error"];
/// Macros that run their first argument, and give up if it fails.
const CHECKS: [&str; 3] = [
    "ESP_ERROR_CHECK",
    "ESP_RETURN_ON_ERROR",
    "ESP_GOTO_ON_ERROR",
];

/// `name(arguments)`, after any `object->`.
struct Call<'a> {
    name: &'a str,
    arguments: &'a [Token],
    tokens: &'a [Token],
}

impl<'a> Call<'a> {
    /// The call that `tokens` starts with.
    fn at(code: &'a Code, tokens: &'a [Token]) -> Option<Self> {
        let mut at = 0;
        while tokens.get(at)?.kind == Kind::Name {
            match (code.at(tokens, at + 1), code.at(tokens, at + 2)) {
                ("(", _) => {
                    let (arguments, rest) = code.group(&tokens[at + 1..]).ok()?;
                    return Some(Self {
                        name: code.text(tokens[at]),
                        arguments,
                        tokens: &tokens[..tokens.len() - rest.len()],
                    });
                }
                ("-", ">") | (":", ":") => at += 3,
                (".", _) => at += 2,
                _ => break,
            }
        }
        None
    }

    /// Every call of a function that sends something.
    fn senders(code: &'a Code, tokens: &'a [Token]) -> impl Iterator<Item = (Self, Role)> {
        let called = (0..tokens.len()).filter(move |at| code.at(tokens, at + 1) == "(");
        called.filter_map(move |at| {
            let role = Role::of(code.text(tokens[at])).filter(|role| role.sends())?;
            Some((Self::at(code, &tokens[at..])?, role))
        })
    }

    /// The first argument if it is the bus or the device and not a value, and the others.
    fn split_arguments(&self, code: &Code) -> Result<(String, Vec<&'a [Token]>), Fault> {
        let mut arguments = code.items(self.arguments)?;
        let is_handle = |first: &&&[Token]| {
            let is_variable = |&token: &Token| {
                token.kind == Kind::Name && code.text(token).contains(char::is_lowercase)
            };
            let has_number = first.iter().any(|token| token.kind == Kind::Number);
            let is_address = code.at(first, 0) == "&";
            let names_variable = first.iter().any(is_variable) && !has_number;
            is_address || (names_variable && code.number(first).is_err())
        };
        let handle = arguments.first().filter(is_handle).map(|it| code.join(it));
        if handle.is_some() {
            arguments.remove(0);
        }
        Ok((handle.unwrap_or_default(), arguments))
    }
}

/// Whether the tokens send a fixed command, as against one that a variable holds.
pub(super) fn sends_a_command(code: &Code, tokens: &[Token]) -> bool {
    Call::senders(code, tokens).any(|(call, role)| {
        let (_, values) = call.split_arguments(code).unwrap_or_default();
        let Some(first) = values.first() else {
            return vocabulary::linux_helper(call.name).is_some();
        };
        let is_number = code.number(first).is_ok();
        let is_constant = first.len() == 1 && !code.at(first, 0).contains(char::is_lowercase);
        match role {
            Role::Data => false,
            Role::Write => is_number && values.len() > 1 && code.is_hexadecimal(first),
            _ => is_number || (is_constant && first[0].kind != Kind::String),
        }
    })
}

enum Event<'a> {
    Send(Call<'a>, Role, Row<'a>),
    Delay(Value<'a>),
    ResetPin(&'a [Token]),
}

pub(super) fn read(
    body: &[Token],
    functions: &Functions<'_>,
    steps: &mut Steps<'_>,
) -> Result<(), Fault> {
    let code = steps.code;
    let mut reader = Reader {
        code,
        functions,
        events: Vec::new(),
        handles: HashMap::new(),
        device: None,
        spent: 0,
    };
    reader.block(body, 0)?;

    let mut rows_by_function: HashMap<&str, Vec<&Row<'_>>> = HashMap::new();
    for event in &reader.events {
        if let Event::Send(call, _, row) = event {
            rows_by_function.entry(call.name).or_default().push(row);
        }
    }
    let layouts: HashMap<&str, (Layout, bool)> = rows_by_function
        .into_iter()
        .map(|(name, rows)| {
            let takes_data = rows.iter().any(|row| row.has_data());
            (name, (Layout::of(code, &rows), takes_data))
        })
        .collect();
    for event in &reader.events {
        match event {
            Event::Delay(ms) => steps.delay(*ms)?,
            Event::ResetPin(statement) => steps.reset_pin(statement)?,
            Event::Send(call, role, row) => {
                let words = vocabulary::words(call.name);
                steps.is_i2c |= is_i2c(call.name);
                if has(&words, &["dsi"]) {
                    steps.warn_of_dsi(call.tokens);
                }
                let (layout, takes_data) = layouts[call.name];
                match role {
                    Role::Wide => return Err(steps.too_wide(call.tokens)),
                    Role::Data => row.send_as_data(steps)?,
                    Role::Write if !takes_data => return Err(code.not_understood(call.tokens)),
                    _ => layout.send(row, steps)?,
                }
            }
        }
    }
    Ok(())
}

fn is_i2c(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    name.contains("i2c") || name.contains("iic")
}

struct Reader<'a> {
    code: &'a Code,
    functions: &'a Functions<'a>,
    events: Vec<Event<'a>>,
    /// The first argument of each function, where that is no value.
    handles: HashMap<&'a str, String>,
    /// The first function that sent something.
    device: Option<&'a str>,
    spent: usize,
}

impl<'a> Reader<'a> {
    fn block(&mut self, mut tokens: &'a [Token], depth: usize) -> Result<(), Fault> {
        let code = self.code;
        self.spent += tokens.len() + 1;
        if depth > MAX_DEPTH || self.spent > MAX_TOKENS {
            return Err(code.fault(tokens, "functions call each other too often here"));
        }
        while !tokens.is_empty() {
            tokens = match code.at(tokens, 0) {
                ";" | "," => &tokens[1..],
                "{" => {
                    let (inner, rest) = code.group(tokens)?;
                    self.block(inner, depth + 1)?;
                    rest
                }
                "do" => self.once(tokens, depth)?,
                "if" => self.error_check(tokens)?,
                "for" | "while" | "switch" | "else" | "case" | "goto" => {
                    return Err(self.control_flow(tokens));
                }
                first => {
                    let length = match Call::at(code, tokens) {
                        Some(call) => call.tokens.len(),
                        None => code.outermost(tokens, &[";"]).unwrap_or(tokens.len()),
                    };
                    let (statement, rest) = tokens.split_at(length);
                    let is_nested_or_early = rest.len() > 1 || depth > 0;
                    if first == "return" && is_nested_or_early && !self.ends_function(rest) {
                        return Err(self.control_flow(tokens));
                    }
                    self.statement(statement, depth)?;
                    rest
                }
            };
        }
        Ok(())
    }

    /// Whether `rest` is the last token of a function.
    fn ends_function(&self, rest: &[Token]) -> bool {
        let mut bodies = self.functions.values().flatten();
        rest.len() == 1 && bodies.any(|body| body.as_ptr_range().end == rest.as_ptr_range().end)
    }

    fn control_flow(&self, tokens: &[Token]) -> Fault {
        let word = self.code.at(tokens, 0);
        let message = format!("what this `{word}` sends is decided only when the code runs");
        let hint = "choose the lines that your panel needs with --lines FIRST-LAST";
        self.code.fault(&tokens[..1], message).hint(hint)
    }

    /// Reads the `do { .. } while (0)` of a macro, and gives what follows it.
    fn once(&mut self, tokens: &'a [Token], depth: usize) -> Result<&'a [Token], Fault> {
        let code = self.code;
        if code.at(tokens, 1) == "{" {
            let (inner, rest) = code.group(&tokens[1..])?;
            if [0, 1, 2, 3].map(|at| code.at(rest, at)) == ["while", "(", "0", ")"] {
                self.block(inner, depth + 1)?;
                return Ok(&rest[4..]);
            }
        }
        Err(self.control_flow(tokens))
    }

    /// Skips an `if (ret < 0) return ret;`, and gives what follows it.
    fn error_check(&self, tokens: &'a [Token]) -> Result<&'a [Token], Fault> {
        let code = self.code;
        let (condition, rest) = code.group(&tokens[1..])?;
        let (body, rest) = match code.outermost(rest, &[";", "{"]) {
            Some(0) if code.at(rest, 0) == "{" => code.group(rest)?,
            end => rest.split_at(end.unwrap_or(rest.len())),
        };
        let test = code.join(condition).replace(' ', "");
        let result = RESULTS.iter().filter_map(|name| test.strip_prefix(name));
        let is_failure = { result }.any(|rest| ["", "<0", "!=0", "!=ESP_OK"].contains(&rest));
        if is_failure && code.has_any(body, &["return", "goto"]) {
            return Ok(rest);
        }
        Err(self.control_flow(tokens))
    }

    fn statement(&mut self, whole: &'a [Token], depth: usize) -> Result<(), Fault> {
        let code = self.code;
        let statement = self.without_result(whole);
        if let Some(call) = Call::at(code, statement)
            && call.tokens.len() == statement.len()
        {
            if let (true, Some(inner)) = (
                CHECKS.contains(&call.name),
                code.items(call.arguments)?.first(),
            ) {
                return self.statement(inner, depth);
            }
            let own_body = self.functions.get(call.name).copied().flatten();
            let own_body = own_body.filter(|body| sends_a_command(code, body));
            match (Role::of(call.name), own_body) {
                (Some(Role::Log), _) if !self.sends(call.arguments) => return Ok(()),
                (_, Some(body)) if !self.has_values(&call)? => {
                    code.require_decided(body, body[0].branch)?;
                    return self.block(body, depth + 1);
                }
                (Some(role), _) if role.sends() => return self.send(call, role),
                (Some(Role::Delay(unit_us)), _) => return self.delay(&call, unit_us),
                (Some(Role::UnknownDelay), _) => return self.delay_in_ticks(&call),
                _ => {}
            }
        }
        self.silent_statement(statement, whole)
    }

    /// Takes `return` or `int ret =` off the front.
    fn without_result(&self, statement: &'a [Token]) -> &'a [Token] {
        let code = self.code;
        if code.at(statement, 0) == "return" {
            return &statement[1..];
        }
        let Some(equals) = code.outermost(statement, &["="]) else {
            return statement;
        };
        let target = &statement[..equals];
        if code.has_any(target, &RESULTS) && !code.has_any(target, &["("]) {
            return &statement[equals + 1..];
        }
        statement
    }

    fn sends(&self, tokens: &[Token]) -> bool {
        Call::senders(self.code, tokens).next().is_some()
    }

    fn has_values(&self, call: &Call<'_>) -> Result<bool, Fault> {
        Ok(!call.split_arguments(self.code)?.1.is_empty())
    }

    /// Accepts a declaration, a result, or a move of the chip select or the reset pin.
    fn silent_statement(&mut self, statement: &'a [Token], whole: &[Token]) -> Result<(), Fault> {
        let code = self.code;
        let has_call = code.has_any(statement, &["("]);
        let is_result = statement.len() < whole.len() && !has_call;
        let is_name = |at: usize| statement.get(at).is_some_and(|it| it.kind == Kind::Name);
        let has_type = is_name(0) && (is_name(1) || code.at(statement, 1) == "*");
        let is_one_line =
            statement.first().map(|&it| code.line(it)) == statement.last().map(|&it| code.line(it));
        let is_declaration = has_type
            && (!has_call || code.has_any(statement, &["struct"]))
            && (code.has_any(statement, &["="])
                || (is_one_line && !statement.iter().any(|&it| code.is_hexadecimal(&[it]))));
        let words = code.words(statement);
        let is_framing = has(&words, &["cs", "ncs", "csx", "csb", "nss"])
            || (has(&words, &["begin", "start", "end"]) && has(&words, &["write", "transaction"]));
        let is_reset = has(&words, &["rst", "nrst", "reset", "nreset", "resx"])
            && !has(&words, &["soft", "sw", "software", "cmd", "command"]);
        // `GPIO_PIN_RESET` and `GPIO_ResetBits` only mean a low level.
        let is_level = |name: &&Token| {
            let name = code.text(**name);
            name == "GPIO_PIN_RESET" || name == "Bit_RESET" || name.contains("ResetBit")
        };
        let names_pin = {
            let others: Vec<Token> = statement
                .iter()
                .filter(|it| !is_level(it))
                .copied()
                .collect();
            has(
                &code.words(&others),
                &["rst", "nrst", "reset", "nreset", "resx"],
            )
        };
        if self.sends(statement) {
            Err(code.not_understood(whole))
        } else if is_result || is_declaration || is_framing {
            Ok(())
        } else if is_reset && names_pin {
            self.events.push(Event::ResetPin(statement));
            Ok(())
        } else {
            Err(code.not_understood(whole))
        }
    }

    fn send(&mut self, call: Call<'a>, role: Role) -> Result<(), Fault> {
        let code = self.code;
        let (handle, values) = call.split_arguments(code)?;
        if *self.handles.entry(call.name).or_insert(handle.clone()) != handle {
            let message = "this call's first argument has no known value, or is another device";
            return Err(code.fault(call.tokens, message));
        }
        let first = *self.device.get_or_insert(call.name);
        if first != call.name && vocabulary::device(first) != vocabulary::device(call.name) {
            let (name, first) = (excerpt(call.name), excerpt(first));
            let message = format!("`{name}` may write to another device than `{first}`");
            let hint = "if it is the same, `#define` one name as the other in a copy of the file";
            return Err(code.fault(call.tokens, message).hint(hint));
        }
        let mut row = Row::of(code, &values, call.tokens)?;
        if let Some(number) = vocabulary::linux_helper(call.name) {
            if !values.is_empty() {
                return Err(code.not_understood(call.tokens));
            }
            let tokens = call.tokens;
            row.numbers.push(Value { number, tokens });
        }
        self.events.push(Event::Send(call, role, row));
        Ok(())
    }

    fn delay(&mut self, call: &Call<'a>, unit_us: u64) -> Result<(), Fault> {
        let (_, values) = call.split_arguments(self.code)?;
        match values[..] {
            [time] => self.wait(time, unit_us),
            [least, _] if call.name.ends_with("range") => self.wait(least, unit_us),
            _ => Err(self.code.not_understood(call.tokens)),
        }
    }

    /// Reads FreeRTOS's two ways to turn milliseconds into ticks.
    fn delay_in_ticks(&mut self, call: &Call<'a>) -> Result<(), Fault> {
        let code = self.code;
        if let Some(inner) = Call::at(code, call.arguments)
            && (inner.name, inner.tokens.len()) == ("pdMS_TO_TICKS", call.arguments.len())
        {
            return self.wait(inner.arguments, 1000);
        }
        if let [ms @ .., slash, period] = call.arguments
            && code.text(*slash) == "/"
            && code.has_any(&[*period], &["portTICK_PERIOD_MS", "portTICK_RATE_MS"])
        {
            return self.wait(ms, 1000);
        }
        let message = format!("the unit of `{}` is not known", excerpt(call.name));
        let hint = "write the wait as `delay_ms(..)` in a copy of the file";
        Err(code.fault(call.tokens, message).hint(hint))
    }

    fn wait(&mut self, tokens: &'a [Token], unit_us: u64) -> Result<(), Fault> {
        let micros = self.code.number(tokens)?.saturating_mul(unit_us);
        let number = micros.div_ceil(1000);
        self.events.push(Event::Delay(Value { number, tokens }));
        Ok(())
    }
}

//! What a command prints, and the status that it ends with.

use std::fmt::Display;
use std::io::{self, Write};

use keyloom::{Diagnostic, refusal};
use serde::Serialize;
use serde_json::{Value, json};

const FAILED: u8 = 1;
const REFUSED: u8 = 2;

/// A command's result, for programs and for people.
pub struct Report {
    json: Value,
    text: String,
    failure: Option<String>,
}

impl Report {
    /// `fields` must serialise to a JSON object.
    pub fn new(fields: &impl Serialize, text: impl Display) -> anyhow::Result<Self> {
        let json = serde_json::to_value(fields)?;
        anyhow::ensure!(json.is_object(), "a command's result is not a JSON object");
        Ok(Self {
            json,
            text: text.to_string(),
            failure: None,
        })
    }

    /// With a message, the result is printed all the same, and the command then fails.
    pub fn with_failure(self, message: Option<impl Display>) -> Self {
        Self {
            failure: message.map(|message| message.to_string()),
            ..self
        }
    }
}

/// Writes a line on standard error. If nobody is listening, there is nobody to tell.
pub fn note(line: impl Display) {
    writeln!(io::stderr(), "{line}").ok();
}

/// Writes each warning on standard error.
pub fn warn(warnings: &[Diagnostic]) {
    for warning in warnings {
        note(format_args!("warning: {warning}"));
    }
}

/// Prints a command's outcome, and returns its exit status.
pub fn print(outcome: anyhow::Result<Report>, as_json: bool) -> u8 {
    let (report, status) = match outcome {
        Ok(mut report) => {
            if let Some(message) = &report.failure {
                report.json["error"] = json!({ "message": message });
            }
            let status = if report.failure.is_some() { FAILED } else { 0 };
            (report, status)
        }
        Err(error) => describe(&error),
    };
    let text = if as_json {
        format!("{:#}", report.json)
    } else {
        report.text
    };
    let written = match text.trim_end() {
        "" => Ok(()),
        text => writeln!(io::stdout(), "{text}").and_then(|()| io::stdout().flush()),
    };
    if let Some(message) = report.failure {
        note(format_args!("error: {message}"));
    }
    match written {
        // A reader such as `head` may leave early.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            note(format_args!(
                "error: cannot write to standard output: {error}"
            ));
            status.max(FAILED)
        }
        _ => status,
    }
}

fn describe(error: &anyhow::Error) -> (Report, u8) {
    let message = format!("{error:#}");
    let (fields, status) = match refusal(error) {
        Some(why) => {
            let fields = json!({
                "message": why.message(),
                "file": why.file(),
                "line": why.line(),
                "help": why.help_text(),
            });
            (fields, REFUSED)
        }
        None => (json!({ "message": message }), FAILED),
    };
    let json = json!({ "error": fields });
    (
        Report {
            json,
            text: String::new(),
            failure: Some(message),
        },
        status,
    )
}

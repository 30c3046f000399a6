//! What `keyloom infer` reports.

use std::fmt::Write;

use indicatif::HumanBytes;
use keyloom::Executable;
use keyloom::figures::Figures;
use keyloom::workloads::{Approximation, predict};
use serde::Serialize;

use super::Model;
use crate::cli::Report;

/// A logit that is further than this from the plain network's shows a fault, not an approximation.
const TOLERANCE: f64 = 1.0;

/// One image. A dry run has only the plain half.
#[derive(Default, Serialize)]
pub struct Finding {
    index: usize,
    label: Option<usize>,
    plain_predicted: usize,
    plain_logits: Vec<f64>,
    /// These are for a network that approximates its activations.
    in_range: Option<bool>,
    polynomial_predicted: Option<usize>,
    polynomial_logits: Option<Vec<f64>>,
    polynomial_logit_error: Option<f64>,
    predicted: Option<usize>,
    logits: Option<Vec<f64>>,
    logit_error: Option<f64>,
    cycles: Option<u64>,
    bit_exact: Option<bool>,
}

impl Finding {
    pub fn new(
        index: usize,
        label: Option<usize>,
        plain_logits: Vec<f64>,
        polynomial: Option<Approximation>,
    ) -> Self {
        let in_range = polynomial.as_ref().map(|found| found.logits.is_some());
        let polynomial_logits = polynomial.and_then(|found| found.logits);
        Self {
            index,
            label,
            plain_predicted: predict(&plain_logits),
            plain_logits,
            in_range,
            polynomial_predicted: polynomial_logits.as_deref().map(predict),
            polynomial_logits,
            ..Self::default()
        }
    }

    pub fn complete(&mut self, logits: Vec<f64>, cycles: u64, bit_exact: Option<bool>) {
        let expected = [Some(&self.plain_logits), self.polynomial_logits.as_ref()];
        [self.logit_error, self.polynomial_logit_error] = expected.map(|expected| {
            let errors = logits.iter().zip(expected?);
            let errors = errors.map(|(got, want)| (got - want).abs().min(f64::MAX));
            errors.reduce(f64::max)
        });
        self.predicted = Some(predict(&logits));
        (self.logits, self.cycles, self.bit_exact) = (Some(logits), Some(cycles), bit_exact);
    }

    pub fn line(&self, model: Model) -> String {
        let name = |class| model.class_name(class);
        let parts = [
            self.predicted
                .map(|class| format!("{} encrypted", name(class))),
            Some(format!("{} in the clear", name(self.plain_predicted))),
            self.in_range.map(|_| match self.polynomial_predicted {
                Some(class) => format!("{} with polynomials", name(class)),
                None => "out of the polynomials' range".to_owned(),
            }),
            self.label.map(|class| format!("labelled {}", name(class))),
            self.logit_error
                .map(|error| format!("logits within {error:.4}")),
            self.bit_exact
                .map(|exact| if exact { "bit-exact" } else { "NOT bit-exact" }.to_owned()),
        ];
        let parts: Vec<String> = parts.into_iter().flatten().collect();
        format!("image {:<7} {}", self.index, parts.join(", "))
    }

    fn failure(&self) -> Option<String> {
        let index = self.index;
        if self.bit_exact == Some(false) {
            return Some(format!(
                "image {index}: the result differs from the golden model's"
            ));
        }
        let error = self.logit_error.filter(|&error| error > TOLERANCE)?;
        Some(format!(
            "image {index}: a logit is {error:.2e} away from the plain network's; the parameters are not precise enough for these weights"
        ))
    }
}

/// All the images. The figures are those of one, since every image takes the same work.
#[derive(Serialize)]
pub struct Findings {
    network: Model,
    #[serde(flatten)]
    figures: Figures,
    hbm_bytes: u64,
    images_in_file: usize,
    agreeing: Option<usize>,
    correct: Option<usize>,
    plain_correct: Option<usize>,
    polynomial_correct: Option<usize>,
    polynomial_agreeing: Option<usize>,
    out_of_range: Option<usize>,
    logit_error: Option<f64>,
    polynomial_logit_error: Option<f64>,
    images: Vec<Finding>,
}

impl Findings {
    pub fn new(
        network: Model,
        executable: &Executable,
        figures: Figures,
        images: Vec<Finding>,
        images_in_file: usize,
    ) -> Self {
        let count = |holds: fn(&Finding) -> Option<bool>| {
            images
                .iter()
                .map(|image| holds(image).map(usize::from))
                .sum()
        };
        let largest =
            |error: fn(&Finding) -> Option<f64>| images.iter().filter_map(error).reduce(f64::max);
        Self {
            network,
            figures,
            hbm_bytes: executable.arena_bytes(),
            images_in_file,
            agreeing: count(|image| Some(image.predicted? == image.plain_predicted)),
            correct: count(|image| Some(image.predicted? == image.label?)),
            plain_correct: count(|image| Some(image.plain_predicted == image.label?)),
            polynomial_correct: count(|image| {
                Some(image.polynomial_predicted == Some(image.label?))
                    .filter(|_| image.in_range.is_some())
            }),
            polynomial_agreeing: count(|image| {
                Some(image.predicted? == image.polynomial_predicted?)
            }),
            out_of_range: count(|image| Some(!image.in_range?)),
            logit_error: largest(|image| image.logit_error),
            polynomial_logit_error: largest(|image| image.polynomial_logit_error),
            images,
        }
    }

    pub fn report(&self) -> anyhow::Result<Report> {
        let (mut text, count) = (String::new(), self.images.len());
        for image in &self.images {
            writeln!(text, "{}", image.line(self.network))?;
        }
        writeln!(
            text,
            "\nimages        {count} of the file's {}",
            self.images_in_file
        )?;
        for (title, part, meaning) in [
            ("agreement", self.agreeing, "are classified as in the clear"),
            (
                "",
                self.polynomial_agreeing,
                "are classified as with polynomials",
            ),
            ("accuracy", self.correct, "match their labels"),
            ("in the clear", self.plain_correct, "match their labels"),
            ("polynomials", self.polynomial_correct, "match their labels"),
            (
                "out of range",
                self.out_of_range,
                "can't be classified encrypted, and count as wrong",
            ),
        ] {
            if let Some(part) = part {
                let share = 100.0 * part as f64 / count as f64;
                writeln!(text, "{title:13} {part} ({share:.2}%) {meaning}")?;
            }
        }
        if let Some(error) = self.logit_error {
            writeln!(
                text,
                "logits        within {error:.4} of those in the clear"
            )?;
        }
        if let Some(error) = self.polynomial_logit_error {
            writeln!(
                text,
                "              within {error:.4} of those with polynomials"
            )?;
        }
        writeln!(
            text,
            "size          {} of keys, weights and data",
            HumanBytes(self.hbm_bytes)
        )?;
        write!(text, "\nFor each image:\n{}", self.figures)?;
        let failure = self.images.iter().find_map(Finding::failure);
        Ok(Report::new(self, text)?.with_failure(failure))
    }
}

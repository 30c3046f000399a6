//! `keyloom infer`.

mod findings;

use std::path::PathBuf;

use keyloom::datasets::{Images, Weights};
use keyloom::workloads::{LOGITS, Lola, Network, ResNet};
use keyloom::{Client, Session};
use keyloom_input::Diagnostic;

use self::findings::{Finding, Findings};
use super::device::DeviceArgs;
use super::execution::ExecutionArgs;
use super::progress::Stage;
use super::report::warn;
use super::{Claims, HardwareChoice, Report};

/// A program of more instructions than this takes minutes, so each image is reported as it ends.
const LONG_RUN: u64 = 1_000_000;
const CIFAR_CLASSES: [&str; 10] = [
    "airplane",
    "automobile",
    "bird",
    "cat",
    "deer",
    "dog",
    "frog",
    "horse",
    "ship",
    "truck",
];

#[derive(Clone, Copy, clap::ValueEnum, serde::Serialize)]
#[serde(rename_all = "lowercase")]
enum Model {
    /// LoLa, on MNIST's digits
    Lola,
    /// ResNet-20, on CIFAR-10's photographs
    Resnet20,
}

impl Model {
    fn preset(self) -> &'static str {
        match self {
            Self::Lola => "lola",
            Self::Resnet20 => "resnet-fast",
        }
    }

    fn usual_count(self) -> usize {
        match self {
            Self::Lola => 10,
            Self::Resnet20 => 1,
        }
    }

    fn class_name(self, class: usize) -> String {
        match self {
            Self::Lola => class.to_string(),
            Self::Resnet20 => match CIFAR_CLASSES.get(class) {
                Some(name) => format!("{class} ({name})"),
                None => class.to_string(),
            },
        }
    }
}

/// Classify encrypted images with a neural network, and compare with the same network in the clear
#[derive(clap::Args)]
pub struct Args {
    /// The network
    #[arg(ignore_case = true)]
    network: Model,

    #[command(flatten)]
    hardware: HardwareChoice,

    #[command(flatten)]
    device: DeviceArgs,

    /// An IDX file for lola, a binary file of CIFAR-10 for resnet20, or a PNG or JPEG; gzipped or not
    #[arg(long, value_name = "FILE")]
    images: PathBuf,

    /// The images' labels, in IDX. CIFAR-10's files hold their own
    #[arg(long, value_name = "FILE")]
    labels: Option<PathBuf>,

    /// A safetensors file. lola has weights built in
    #[arg(long, value_name = "FILE")]
    weights: Option<PathBuf>,

    /// The first image, counting from 0
    #[arg(long, value_name = "I", default_value_t = 0)]
    first: usize,

    /// How many images [default: up to 10 for lola, 1 for resnet20]
    #[arg(long, value_name = "N")]
    count: Option<std::num::NonZeroUsize>,

    /// With resnet20: each ReLU's range, in standard deviations of its input [default: 14]
    #[arg(long, value_name = "DEVIATIONS")]
    range: Option<f64>,

    /// A parameter file or a preset [default: lola for lola, resnet-fast for resnet20]
    #[arg(long)]
    params: Option<String>,

    #[command(flatten)]
    execution: ExecutionArgs,

    /// Also run the golden model, and compare every bit
    #[arg(long)]
    check: bool,

    /// Encrypt nothing: classify in the clear, exactly and with the program's polynomials, and count the cycles by the emulator's timing
    #[arg(long, conflicts_with_all = ["check", "seed"])]
    dry_run: bool,

    /// Make the keys and ciphertexts reproducible
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
}

impl Args {
    pub fn run(self, claims: &mut Claims) -> anyhow::Result<Report> {
        let params = self.params.as_deref().unwrap_or(self.network.preset());
        claims.read("the parameters", params);
        let params = keyloom::files::load_params(params, false)?;
        warn(params.warnings());
        let hardware = match self.dry_run {
            true => self.hardware.load(&params, claims)?,
            false => self.device.hardware(&self.hardware, &params, claims)?,
        };
        claims.read("the images", &self.images);
        self.labels
            .iter()
            .for_each(|path| claims.read("the labels", path));
        self.weights
            .iter()
            .for_each(|path| claims.read("the weights", path));
        self.device.claim(claims)?;
        self.execution.claim(claims)?;
        let (network, images) = self.read()?;
        let chosen = images.iter().enumerate().skip(self.first);
        let chosen: Vec<_> = chosen.take(self.count_of(&images)?).collect();
        let pack = |index: usize, image| {
            let packed = network.pack(&params, image);
            packed
                .map_err(|fault| fault.in_file(format!("{}, image {index}", self.images.display())))
        };

        let stage = Stage::new("Classifying in the clear");
        let mut findings = Vec::new();
        for &(index, (image, label)) in &chosen {
            // No image is refused after hours of work on the others.
            if !self.dry_run {
                pack(index, image)?;
            }
            let (plain, polynomial) = (network.plain(image)?, network.polynomial(&params, image)?);
            findings.push(Finding::new(index, label, plain, polynomial));
        }
        drop(stage);
        let stage = Stage::new("Laying out the network");
        let program = network.program(&params)?;
        drop(stage);
        let executable = self.execution.compile(&program, &hardware)?;
        let conclude = |findings, figures| {
            Findings::new(self.network, &executable, figures, findings, images.count()).report()
        };
        if self.dry_run {
            return conclude(findings, self.execution.cost(&executable)?);
        }

        let mut device = self.device.open(&hardware)?;
        let stage = Stage::new("Making keys, and loading them and the weights");
        let mut client = Client::new(&program, self.seed)?;
        let mut session = Session::load(&mut *device, &executable, &client)?;
        drop(stage);
        let (each, mut done, mut last) = (executable.instructions_executed(), 0, None);
        let mut stage =
            Stage::counting("Running", "instructions", Some(each * chosen.len() as u64));
        for (&(index, (image, _)), finding) in chosen.iter().zip(&mut findings) {
            let inputs = client.encrypt(&pack(index, image)?)?;
            let outcome = session.run(&inputs, &mut |progress| {
                stage.reach(done + progress.instructions)
            })?;
            done += each;
            stage.reach(done);
            let logits = network.unpack(&client.decrypt(&outcome.outputs[LOGITS]));
            let golden = self
                .check
                .then(|| program.evaluate(&client, &inputs))
                .transpose()?;
            let bit_exact = golden.map(|golden| golden == outcome.outputs);
            finding.complete(logits, outcome.report.cycles, bit_exact);
            if each > LONG_RUN && chosen.len() > 1 {
                stage.note(finding.line(self.network));
            }
            last = Some(outcome.report);
        }
        drop(stage);
        let last = last.expect("at least one image is chosen");
        let figures =
            self.execution
                .figures(&executable, self.device.on, last, device.wall_times())?;
        conclude(findings, figures)
    }

    fn read(&self) -> Result<(Box<dyn Network>, Images), Diagnostic> {
        let weights = self.weights.as_deref().map(Weights::read).transpose()?;
        let (network, images): (Box<dyn Network>, _) = match self.network {
            Model::Lola if self.range.is_some() => {
                return Err(Diagnostic::new("LoLa has no ReLUs").help("leave out --range"));
            }
            Model::Lola => {
                let network = weights.map_or_else(|| Ok(Lola::trained()), Lola::new)?;
                (Box::new(network), Images::digits(&self.images)?)
            }
            Model::Resnet20 => {
                let weights = weights.ok_or_else(|| {
                    Diagnostic::new("ResNet-20 has no weights built in").help(
                        "add --weights FILE.safetensors; docs/workloads.md says where to get some",
                    )
                })?;
                let range = self.range.unwrap_or(ResNet::DEVIATIONS);
                let network = ResNet::new(weights, Images::PHOTO_SIDE, range)?;
                (Box::new(network), Images::photos(&self.images)?)
            }
        };
        match &self.labels {
            Some(labels) => Ok((network, images.labelled(labels)?)),
            None => Ok((network, images)),
        }
    }

    fn count_of(&self, images: &Images) -> Result<usize, Diagnostic> {
        let (first, last) = (self.first, images.count() - 1);
        let furthest = first.saturating_add(self.count.map_or(0, |count| count.get() - 1));
        if furthest > last {
            return Err(Diagnostic::new(format!(
                "there is no image {furthest}: the last is {last}"
            ))
            .in_file(self.images.display())
            .help("lower --first or --count; images count from 0"));
        }
        Ok(self.count.map_or(self.network.usual_count(), usize::from))
    }
}

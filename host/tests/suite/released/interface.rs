//! The Rust interface that the references of 88e6d3b and e483e50 showed. It only has to compile.
//!
//! Every signature of the first is in the second. Add what a later release shows, and change nothing.

#![allow(
    dead_code,
    deprecated,
    unreachable_patterns,
    irrefutable_let_patterns,
    clippy::all
)]

use std::borrow::{Borrow, Cow};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io;
use std::ops::{Add, Div, Mul, Neg, Range, RangeInclusive, Sub};
use std::path::Path;
use std::sync::{Arc, atomic::AtomicBool};
use std::time::Duration;

use keyloom::ckks::{
    BootstrapLayout, Ciphertext, Complex64, Context, Conventions, HybridKey, KeyId, KlssKey, Level,
    Method, Params, Plaintext, Poly, PublicKey, Randomness, SecretKey, SwitchingKey,
};
use keyloom::files::{
    Columns, DecimalMark, EmptyRows, Fingerprint, Format, Header, Lengths, NumberOptions, Numbers,
    Provenance, Rows, Table,
};
use keyloom::{
    Benchmark, BoardDevice, Choice, Client, Column, Conditions, ConverterCounters, Counters,
    Declaration, Device, DeviceError, Diagnostic, Emulator, Engine, EngineCounters, Executable,
    Forecast, Formula, FormulaBuilder, Function, Hardware, KeyForm, Keys, Matrix, MethodTable,
    Operand, Outcome, Plain, PowerUp, Program, Progress, RtlDevice, RunReport, Session, Shape,
    Slots, Source, Status, Strategy, Surroundings, Timeline, Value, WallTimes, datasets, model,
    workloads,
};
use serde::{Deserialize, Serialize};

members! { Fingerprint: Send + Sync + Copy + Debug + Eq + Hash + Display {
    fn of(params: &Params, secret: &SecretKey) -> This;
} }
members! { Lengths: Send + Sync + Copy + Debug + Default + Eq {
    fn new(encrypted: Option<usize>, declared: Option<usize>) -> This;
} }
fields! { Lengths { encrypted: Option<usize>, declared: Option<usize> } .. }
members! { Columns: Send + Sync + Clone + Debug + PartialEq {} }
fields! { Columns { names: Vec<String>, columns: Vec<Numbers>, warnings: Vec<Diagnostic> } .. }
members! { DecimalMark: Send + Sync + Copy + Debug + Eq {} }
variants! { DecimalMark { Point, Comma } }
members! { EmptyRows: Send + Sync + Copy + Debug + Eq {} }
variants! { EmptyRows { Skip, Zero } _ }
members! { Header: Send + Sync + Copy + Debug + Eq {} }
variants! { Header { None, Line { 0: usize } } _ }
members! { NumberOptions: Send + Sync + Clone + Debug + Default + Eq {} }
fields! { NumberOptions { column: Option<String>, decimal: Option<DecimalMark>, header: Option<Header>,
comments: Option<bool>, keep_totals: Option<bool>, empty_rows: Option<EmptyRows>, sheet: Option<String> } .. }
members! { Numbers: Send + Sync + Clone + Debug + PartialEq {
    fn read(path: &Path, options: &NumberOptions) -> Result<This, Diagnostic>;
    fn parse(source: &Source, options: &NumberOptions) -> Result<This, Diagnostic>;
    fn file(this: &This) -> &str;
    fn lines(this: &This) -> &[usize];
} }
fields! { Numbers { values: Vec<Complex64>, warnings: Vec<Diagnostic> } .. }
members! { Rows: Send + Sync + Clone + Debug + PartialEq {} }
fields! { Rows { rows: Vec<Vec<Complex64>>, warnings: Vec<Diagnostic> } .. }
members! { Table: Send + Sync + Clone + Debug {
    fn read(path: &Path, options: &NumberOptions) -> Result<This, Diagnostic>;
    fn parse(source: &Source, options: &NumberOptions) -> Result<This, Diagnostic>;
    fn names(this: &This) -> Vec<String>;
    fn numbers(this: &This) -> Result<Numbers, Diagnostic>;
    fn columns(this: &This, wanted: &[&str]) -> Result<Columns, Diagnostic>;
    fn all_columns(this: &This) -> Result<Columns, Diagnostic>;
    fn matrix(this: &This) -> Result<Rows, Diagnostic>;
} }
members! { Provenance: Send + Sync + Clone + Debug + Default {
    fn fingerprint(this: &This) -> Option<Fingerprint>;
    fn load_params(this: &mut This, name_or_path: &str, insecure: bool) -> Result<Params, Diagnostic>;
    fn refuse_secret(this: &This) -> Result<(), Diagnostic>;
    fn read_keys(this: &mut This, paths: &[impl AsRef<Path>], params: &Params) -> Result<BTreeMap<KeyId, HybridKey>, Diagnostic>;
    fn read_ciphertext(this: &mut This, path: &Path, params: &Params) -> Result<(Ciphertext, Lengths), Diagnostic>;
    fn read_to_decrypt(this: &mut This, path: &Path, context: &Context, key: &SecretKey) -> Result<(Ciphertext, Lengths), Diagnostic>;
    fn read_public_key(this: &mut This, path: &Path, params: &Params) -> Result<PublicKey, Diagnostic>;
    fn read_secret_key(this: &mut This, path: &Path, params: &Params) -> Result<SecretKey, Diagnostic>;
    fn format_name(this: &This, params: &Params) -> String;
    fn write_ciphertext(this: &This, path: &Path, params: &Params, ciphertext: &Ciphertext, lengths: Lengths) -> io::Result<()>;
    fn join(this: &mut This, other: This) -> Result<(), Diagnostic>;
    fn follow_openfhe(this: &mut This, release: &str) -> Result<(), Diagnostic>;
    fn survey(this: &mut This, path: &Path);
} }
members! { Format: Send + Sync + Copy + Debug + Eq + Serialize {
    fn of(params: &Params) -> This;
} }
variants! { Format { Keyloom, Seal } }
functions! { keyloom::files {
    fn load_params(name_or_path: &str, insecure: bool) -> Result<Params, Diagnostic>;
    fn read_keys(paths: &[impl AsRef<Path>], params: &Params) -> Result<BTreeMap<KeyId, HybridKey>, Diagnostic>;
    fn read_ciphertext(path: &Path, params: &Params) -> Result<Ciphertext, Diagnostic>;
    fn read_public_key(path: &Path, params: &Params) -> Result<PublicKey, Diagnostic>;
    fn read_secret_key(path: &Path, params: &Params) -> Result<SecretKey, Diagnostic>;
    fn write_ciphertext(path: &Path, params: &Params, ciphertext: &Ciphertext) -> io::Result<()>;
    fn write_keys(path: &Path, params: &Params, keys: impl ExactSizeIterator<Item = (KeyId, impl Borrow<HybridKey>)>) -> io::Result<()>;
    fn write_public_key(path: &Path, params: &Params, key: &PublicKey) -> io::Result<()>;
    fn write_secret_key(path: &Path, params: &Params, key: &SecretKey) -> io::Result<()>;
} }
members! { BoardDevice: Device {
    fn open(hardware: &Hardware, card: u32, xclbin: &Path, timeout: Duration) -> Result<This, DeviceError>;
} }
members! { Choice: Send + Sync + Clone + Debug {} }
fields! { Choice { text: String, program: Program, hardware: Hardware, cycles: u64 } .. }
functions! { keyloom {
    fn choose_params(build: impl FnMut(&Params) -> Result<Program, Diagnostic>, bits: f64, hardware: &[Hardware]) -> Result<Choice, Diagnostic>;
    fn cost(executable: &Executable) -> Result<RunReport, DeviceError>;
    fn timeline(executable: &Executable) -> Result<Timeline, DeviceError>;
} }
const _: f64 = keyloom::ASSUMED_MEGAHERTZ;
members! { Client: Send + Sync + Keys {
    fn new(program: &Program, seed: Option<u64>) -> io::Result<This>;
    fn encrypt[T: Copy + Into<Complex64>](this: &mut This, slots: &BTreeMap<String, Vec<T>>) -> Result<BTreeMap<String, Ciphertext>, Diagnostic>;
    fn decrypt(this: &This, ciphertext: &Ciphertext) -> Vec<f64>;
    fn decrypt_complex(this: &This, ciphertext: &Ciphertext) -> Vec<Complex64>;
} }
const _: fn(Slots) -> BTreeMap<String, Vec<f64>> = |same| same;
members! { Context: Send + Sync + Debug {
    fn new(params: Params) -> This;
    fn params(this: &This) -> &Params;
    fn encode(this: &This, values: &[f64], level: Level, scale: f64) -> Result<Plaintext, Diagnostic>;
    fn encode_complex(this: &This, values: &[Complex64], level: Level, scale: f64) -> Result<Plaintext, Diagnostic>;
    fn encode_constant(this: &This, value: f64, level: Level, scale: f64) -> Result<Plaintext, Diagnostic>;
    fn decode(this: &This, plaintext: &Plaintext) -> Vec<f64>;
    fn decode_complex(this: &This, plaintext: &Plaintext) -> Vec<Complex64>;
    fn is_garbage(this: &This, plaintext: &Plaintext) -> bool;
    fn encrypt(this: &This, key: &PublicKey, plaintext: &Plaintext, randomness: &mut Randomness) -> Ciphertext;
    fn decrypt(this: &This, key: &SecretKey, ciphertext: &Ciphertext) -> Plaintext;
    fn add(this: &This, a: &Ciphertext, b: &Ciphertext) -> Ciphertext;
    fn sub(this: &This, a: &Ciphertext, b: &Ciphertext) -> Ciphertext;
    fn add_plain(this: &This, a: &Ciphertext, b: &Plaintext) -> Ciphertext;
    fn sub_plain(this: &This, a: &Ciphertext, b: &Plaintext) -> Ciphertext;
    fn neg(this: &This, a: &Ciphertext) -> Ciphertext;
    fn mul_plain(this: &This, a: &Ciphertext, b: &Plaintext) -> Ciphertext;
    fn mul['k](this: &This, a: &Ciphertext, b: &Ciphertext, key: impl Into<SwitchingKey<'k>>) -> Ciphertext;
    fn rescale(this: &This, a: &Ciphertext) -> Result<Ciphertext, Diagnostic>;
    fn rescale_by(this: &This, a: &Ciphertext, count: usize) -> Result<Ciphertext, Diagnostic>;
    fn drop_level(this: &This, a: &Ciphertext) -> Result<Ciphertext, Diagnostic>;
    fn raise(this: &This, a: &Ciphertext) -> Ciphertext;
    fn automorphism(this: &This, a: &Ciphertext, element: u32) -> Ciphertext;
    fn key_switch['k](this: &This, a: &Ciphertext, key: impl Into<SwitchingKey<'k>>) -> Ciphertext;
    fn apply_galois['k](this: &This, a: &Ciphertext, element: u32, key: impl Into<SwitchingKey<'k>>) -> Ciphertext;
    fn rotate['k](this: &This, a: &Ciphertext, steps: i64, key: impl Into<SwitchingKey<'k>>) -> Ciphertext;
    fn conjugate['k](this: &This, a: &Ciphertext, key: impl Into<SwitchingKey<'k>>) -> Ciphertext;
    fn secret_key(this: &This, randomness: &Randomness) -> SecretKey;
    fn public_key(this: &This, secret: &SecretKey, randomness: &Randomness) -> PublicKey;
    fn hybrid_key(this: &This, secret: &SecretKey, id: KeyId, randomness: &Randomness) -> HybridKey;
    fn hybrid_key_up_to(this: &This, level: Level, secret: &SecretKey, id: KeyId, randomness: &Randomness) -> HybridKey;
} }
members! { Conventions: Send + Sync + Copy + Debug + Default + Eq + Hash + Serialize {} }
variants! { Conventions { Keyloom, Seal, OpenFhe12, OpenFhe15, OpenFhe16 } _ }
members! { HybridKey: Send + Sync + Clone + Debug + Eq {
    fn new(digits: Vec<[Poly; 2]>) -> This;
    fn digits(this: &This) -> &[[Poly; 2]];
} }
members! { PublicKey: Send + Sync + Clone + Debug + Eq {
    fn new(polys: [Poly; 2]) -> This;
    fn polys(this: &This) -> &[Poly; 2];
} }
members! { SecretKey: Send + Sync + Clone + Debug + Eq {
    fn new(poly: Poly) -> This;
    fn poly(this: &This) -> &Poly;
} }
members! { KeyId: Send + Sync + Copy + Debug + Ord + Hash {} }
variants! { KeyId { Relinearise, Galois { 0: u32 }, ToSparse, FromSparse } }
members! { Level: Send + Sync + Copy + Debug + Ord + Hash + Serialize + Display {
    fn limbs(this: This) -> usize;
} }
fields! { Level { 0: usize } }
members! { Method: Send + Sync + Copy + Debug + Ord + Hash + Serialize + Display {} }
variants! { Method { Hks, Klss } }
members! { BootstrapLayout: Send + Sync + Clone + Debug + Eq {
    fn input_level(this: &This) -> Level;
} }
fields! { BootstrapLayout { to_coefficients: Vec<usize>, to_slots: Vec<usize>, reduction: Vec<usize>,
fewest_keys: bool, ratio: Option<u32>, sparse_rescale: bool } .. }
members! { BootstrapLayout: Deserialize<'static> {} }
members! { Params: Send + Sync + Clone + Debug {
    fn rotation_element(this: &This, steps: i64) -> u32;
    fn conjugation_element(this: &This) -> u32;
    fn describe_key(this: &This, id: KeyId) -> String;
    fn load(name_or_path: impl AsRef<str>) -> Result<This, Diagnostic>;
    fn presets() -> impl Iterator<Item = &'static str>;
    fn parse(source: &Source) -> Result<This, Diagnostic>;
    fn name(this: &This) -> &str;
    fn log_n(this: &This) -> u32;
    fn n(this: &This) -> usize;
    fn slots(this: &This) -> usize;
    fn wide_q(this: &This) -> &[u64];
    fn wide_p(this: &This) -> &[u64];
    fn wide_key_primes(this: &This) -> Vec<u64>;
    fn is_narrow(this: &This) -> bool;
    fn q(this: &This) -> &[u32];
    fn p(this: &This) -> &[u32];
    fn key_primes(this: &This) -> Vec<u32>;
    fn modulus_bits(this: &This, level: Level) -> f64;
    fn t(this: &This) -> &[u64];
    fn scale(this: &This) -> f64;
    fn scale_at(this: &This, level: Level) -> f64;
    fn fresh_level(this: &This) -> Level;
    fn bootstrap(this: &This) -> Option<&BootstrapLayout>;
    fn hamming_weight(this: &This) -> Option<usize>;
    fn top_level(this: &This) -> Level;
    fn check_level(this: &This, level: Level) -> Result<(), Diagnostic>;
    fn digits(this: &This, level: Level) -> Vec<Range<usize>>;
    fn gamma(this: &This) -> usize;
    fn conventions(this: &This) -> Conventions;
    fn warnings(this: &This) -> &[Diagnostic];
    fn is_insecure(this: &This) -> bool;
} }
members! { Ciphertext: Send + Sync + Clone + Debug + PartialEq {
    fn new(polys: [Poly; 2], scale: f64) -> This;
    fn polys(this: &This) -> &[Poly; 2];
    fn level(this: &This) -> Level;
    fn scale(this: &This) -> f64;
} }
members! { Plaintext: Send + Sync + Clone + Debug + PartialEq {
    fn new(poly: Poly, scale: f64) -> This;
    fn poly(this: &This) -> &Poly;
    fn level(this: &This) -> Level;
    fn scale(this: &This) -> f64;
} }
members! { Poly: Send + Sync + Clone + Eq + Debug {
    fn from_limbs(limbs: Vec<Vec<u32>>) -> This;
    fn from_wide_limbs(params: &Params, limbs: Vec<Vec<u64>>) -> This;
    fn wide_limb(this: &This, index: usize) -> Cow<'_, [u64]>;
    fn limb(this: &This, index: usize) -> &[u32];
    fn limbs(this: &This) -> impl ExactSizeIterator<Item = &[u32]>;
    fn limb_count(this: &This) -> usize;
} }
members! { Randomness: Send + Sync + Debug {
    fn from_os() -> io::Result<This>;
    fn from_seed(seed: u64) -> This;
    fn new(seed: Option<u64>) -> io::Result<This>;
} }
members! { KlssKey: Send + Sync + Clone + Debug {
    fn derive(context: &Context, key: &HybridKey) -> This;
} }
members! { SwitchingKey<'static>: Send + Sync + Copy + Debug + From<&'static HybridKey> + From<&'static KlssKey> {} }
variants! { SwitchingKey<'static> { Hks { 0: &'static HybridKey }, Klss { 0: &'static KlssKey } } }
members! { Benchmark: Send + Sync + Copy + Debug + Eq + Display {
    fn name(this: This) -> &'static str;
    fn program(this: This, params: &Params, level: Level) -> Result<Program, Diagnostic>;
} }
variants! { Benchmark { Add, Ntt, KeySwitch, Mult, Rescale, Rotate, Bootstrap } _ }
const _: [Benchmark; 7] = Benchmark::ALL;
members! { Column: Send + Sync + Clone + Debug + Eq {
    fn new(table: &str, heading: &str) -> This;
    fn input_name(this: &This) -> String;
} }
fields! { Column { table: String, heading: String } .. }
members! { Declaration: Send + Sync + Clone + Debug + Default + PartialEq {
    fn with_length(this: This, length: usize) -> This;
    fn with_range(this: This, range: RangeInclusive<f64>) -> This;
    fn with_shape(this: This, shape: Shape) -> This;
} }
fields! { Declaration { length: Option<usize>, range: Option<RangeInclusive<f64>>, column: Option<Column>,
shape: Option<Shape> } .. }
members! { Executable: Send + Sync + Clone + Debug {
    fn program(this: &This) -> &Program;
    fn hardware(this: &This) -> &Hardware;
    fn table(this: &This) -> MethodTable;
    fn instructions(this: &This) -> usize;
    fn arena_bytes(this: &This) -> u64;
    fn key_forms(this: &This) -> Vec<KeyForm>;
    fn transfer_bytes(this: &This) -> [u64; 2];
} }
members! { Forecast: Send + Sync + Clone + Debug + PartialEq {} }
fields! { Forecast { shape: Shape, room: f64, precision_bits: f64, range: RangeInclusive<f64>, is_assumed: bool,
room_needed: f64 } .. }
members! { Formula: Send + Sync + Neg<Output = Formula> + Clone + Debug + From<f64> + From<Complex64> +
    From<Plain> + for<'a> From<&'a Formula> + From<Diagnostic> {
    fn pow(this: &This, exponent: impl Into<This>) -> This;
    fn vector(values: impl IntoIterator<Item = impl Into<Complex64>>) -> This;
    fn matrix[T: Into<Complex64>](rows: impl IntoIterator<Item = impl IntoIterator<Item = T>>) -> This;
    fn list(items: impl IntoIterator<Item = This>) -> This;
    fn check(this: &This) -> Result<(), Diagnostic>;
    fn length(this: &This) -> Option<usize>;
    fn columns(this: &This) -> Option<&[This]>;
    fn sum(this: &This) -> This;
    fn mean(this: &This) -> This;
    fn dot(this: &This, other: impl Into<This>) -> This;
    fn matmul(this: &This, other: impl Into<This>) -> This;
    fn rotate(this: &This, steps: i64) -> This;
    fn conj(this: &This) -> This;
    fn apply(this: &This, function: Function, degree: Option<usize>) -> This;
    fn within(this: &This, range: RangeInclusive<f64>) -> This;
} }
members! { &'static Formula: Add<Formula, Output = Formula> + Add<f64, Output = Formula> + Add<&'static Formula, Output = Formula> {} }
members! { Formula: Add<Formula, Output = Formula> + Add<f64, Output = Formula> + Add<&'static Formula, Output = Formula> {} }
members! { f64: Add<&'static Formula, Output = Formula> {} }
members! { f64: Add<Formula, Output = Formula> {} }
members! { &'static Formula: Sub<Formula, Output = Formula> + Sub<f64, Output = Formula> + Sub<&'static Formula, Output = Formula> {} }
members! { Formula: Sub<Formula, Output = Formula> + Sub<f64, Output = Formula> + Sub<&'static Formula, Output = Formula> {} }
members! { f64: Sub<&'static Formula, Output = Formula> {} }
members! { f64: Sub<Formula, Output = Formula> {} }
members! { &'static Formula: Mul<Formula, Output = Formula> + Mul<f64, Output = Formula> + Mul<&'static Formula, Output = Formula> {} }
members! { Formula: Mul<Formula, Output = Formula> + Mul<f64, Output = Formula> + Mul<&'static Formula, Output = Formula> {} }
members! { f64: Mul<&'static Formula, Output = Formula> {} }
members! { f64: Mul<Formula, Output = Formula> {} }
members! { &'static Formula: Div<Formula, Output = Formula> + Div<f64, Output = Formula> + Div<&'static Formula, Output = Formula> {} }
members! { Formula: Div<Formula, Output = Formula> + Div<f64, Output = Formula> + Div<&'static Formula, Output = Formula> {} }
members! { f64: Div<&'static Formula, Output = Formula> {} }
members! { f64: Div<Formula, Output = Formula> {} }
members! { &'static Formula: Neg<Output = Formula> {} }
members! { FormulaBuilder: Send + Sync + Clone + Debug {
    fn new(program: Program) -> This;
    fn program(this: &mut This) -> &mut Program;
    fn input(this: &mut This, name: &str, declaration: Declaration) -> Result<Formula, Diagnostic>;
    fn table['a](this: &mut This, name: &str, columns: impl IntoIterator<Item = (&'a str, Declaration)>) -> Result<Formula, Diagnostic>;
    fn formula(this: &This, value: Value) -> Formula;
    fn value(this: &mut This, formula: &Formula) -> Result<Value, Diagnostic>;
    fn output(this: &mut This, name: &str, formula: &Formula) -> Result<(), Diagnostic>;
    fn finish(this: This) -> Result<Program, Diagnostic>;
} }
members! { Function: Send + Sync + Copy + Debug + Eq + Display {
    fn name(this: This) -> &'static str;
    fn at(this: This, x: f64) -> f64;
} }
variants! { Function { Sigmoid, Tanh, Exp, Sqrt, Inverse, Relu } _ }
const _: [Function; 6] = Function::ALL;
const _: usize = Function::HIGHEST_DEGREE;
members! { KeyForm: Send + Sync + Copy + Debug + Eq {} }
fields! { KeyForm { key: KeyId, method: Method, level: Level, special_primes: usize, bytes: u64 } .. }
implementable! { Keys {
    fn key(&self, _: KeyId) -> Option<Cow<'_, HybridKey>>;
} }
members! { dyn Keys {
    fn key(this: &This, id: KeyId) -> Option<Cow<'_, HybridKey>>;
} }
members! { Matrix: Send + Sync + Clone + Debug {
    fn from_fn[T: Into<Complex64>](size: usize, entry: impl Fn(usize, usize) -> T) -> Result<This, Diagnostic>;
    fn from_diagonals[T: Into<Complex64>](size: usize, diagonals: impl IntoIterator<Item = (i64, Vec<T>)>) -> Result<This, Diagnostic>;
    fn with_fewest_keys(this: This) -> This;
} }
members! { Operand: Send + Sync + Clone + Debug + From<Value> + From<Plain> + From<f64> + for<'a> From<&'a [f64]> {} }
variants! { Operand { Cipher { 0: Value }, Plain { 0: Plain } } }
members! { Plain: Send + Sync + Clone + Debug + From<f64> {
    fn at_scale(this: This, scale: f64) -> This;
} }
members! { Formula: From<Plain> {} }
members! { Plain: FromIterator<f64> {} }
members! { Operand: From<Plain> {} }
members! { Program: Send + Sync + Clone + Debug {
    fn bootstrap(this: &mut This, x: Value, slots: usize) -> Result<Value, Diagnostic>;
    fn bootstrap_real(this: &mut This, x: Value, slots: usize) -> Result<Value, Diagnostic>;
    fn bootstrap_within(this: &mut This, x: Value, slots: usize, bound: u32) -> Result<Value, Diagnostic>;
    fn bootstrap_real_within(this: &mut This, x: Value, slots: usize, bound: u32) -> Result<Value, Diagnostic>;
    fn matrix_product(this: &mut This, matrix: &Matrix, x: Value) -> Result<Value, Diagnostic>;
    fn polynomial(this: &mut This, x: Value, coefficients: &[f64]) -> Result<Value, Diagnostic>;
    fn mul_rescale(this: &mut This, a: Value, b: Value) -> Result<Value, Diagnostic>;
    fn compile(this: &This, hardware: &Hardware, strategy: Strategy) -> Result<Executable, Diagnostic>;
    fn declare(this: &mut This, name: &str, declaration: Declaration) -> Result<Value, Diagnostic>;
    fn declared_inputs(this: &This) -> impl Iterator<Item = (&str, Declaration)>;
    fn output_length(this: &This, name: &str) -> Option<usize>;
    fn forecast(this: &This, name: &str) -> Option<Forecast>;
    fn check(this: &This) -> Result<Vec<Diagnostic>, Diagnostic>;
    fn add(this: &mut This, a: Value, b: impl Into<Operand>) -> Result<Value, Diagnostic>;
    fn sub(this: &mut This, a: Value, b: impl Into<Operand>) -> Result<Value, Diagnostic>;
    fn neg(this: &mut This, a: Value) -> Result<Value, Diagnostic>;
    fn mul(this: &mut This, a: Value, b: impl Into<Operand>) -> Result<Value, Diagnostic>;
    fn weighted_sum(this: &mut This, terms: &[(Value, Plain)], shape: Shape) -> Result<Value, Diagnostic>;
    fn square(this: &mut This, a: Value) -> Result<Value, Diagnostic>;
    fn rescale(this: &mut This, a: Value) -> Result<Value, Diagnostic>;
    fn rescale_by(this: &mut This, a: Value, count: usize) -> Result<Value, Diagnostic>;
    fn drop_level(this: &mut This, a: Value) -> Result<Value, Diagnostic>;
    fn rotate(this: &mut This, a: Value, steps: i64) -> Result<Value, Diagnostic>;
    fn conjugate(this: &mut This, a: Value) -> Result<Value, Diagnostic>;
    fn automorphism(this: &mut This, a: Value, element: u32) -> Result<Value, Diagnostic>;
    fn evaluate(this: &This, keys: &dyn Keys, inputs: &BTreeMap<String, Ciphertext>) -> Result<BTreeMap<String, Ciphertext>, Diagnostic>;
    fn new(params: &Params) -> This;
    fn with_keys(params: &Params, keys: impl IntoIterator<Item = KeyId>) -> This;
    fn params(this: &This) -> &Params;
    fn context(this: &This) -> &Arc<Context>;
    fn input(this: &mut This, name: &str) -> Result<Value, Diagnostic>;
    fn input_of(this: &mut This, name: &str, shape: Shape) -> Result<Value, Diagnostic>;
    fn output(this: &mut This, name: &str, value: Value) -> Result<(), Diagnostic>;
    fn inputs(this: &This) -> impl Iterator<Item = (&str, Shape)>;
    fn outputs(this: &This) -> impl Iterator<Item = (&str, Shape)>;
    fn keys(this: &This) -> BTreeSet<KeyId>;
    fn describe_key(this: &This, key: KeyId) -> String;
    fn parse(this: This, source: &Source, surroundings: &mut dyn Surroundings) -> Result<This, Diagnostic>;
} }
members! { Shape: Send + Sync + Copy + Debug + PartialEq {
    fn fresh(params: &Params) -> This;
    fn of(ciphertext: &Ciphertext) -> This;
} }
fields! { Shape { level: Level, scale: f64 } }
members! { Strategy: Send + Sync + Copy + Debug + Default + Eq {} }
variants! { Strategy { Adaptive, Only { 0: Method }, AnyTable } _ }
implementable! { Surroundings {
    fn input(&mut self, _: &str) -> Result<Option<Shape>, Diagnostic>;
    fn plaintext(&mut self, _: &str) -> Result<Plain, Diagnostic>;
} }
members! { dyn Surroundings {
    fn input(this: &mut This, name: &str) -> Result<Option<Shape>, Diagnostic>;
    fn length(this: &This, a1: &str) -> Option<usize>;
    fn plaintext(this: &mut This, path: &str) -> Result<Plain, Diagnostic>;
    fn matrix(this: &mut This, path: &str) -> Result<Vec<Vec<Complex64>>, Diagnostic>;
} }
members! { Value: Send + Sync + Copy + Debug + PartialEq {
    fn level(this: This) -> Level;
    fn scale(this: This) -> f64;
} }
members! { Operand: From<Value> {} }
members! { model::Primitive: Send + Sync + Copy + Debug + Eq + Serialize {
    fn name(this: This) -> &'static str;
} }
variants! { model::Primitive { InverseNtt, Ntt, BaseConversion, KeyProduct, Other } _ }
members! { model::Share: Send + Sync + Copy + Debug + Eq + Serialize {} }
fields! { model::Share { primitive: model::Primitive, operations: usize, compute_cycles: usize,
converter_cycles: usize, memory_cycles: usize } .. }
members! { model::Model: Send + Sync + Clone + Debug {
    fn new(hardware: &Hardware, params: &Params) -> Result<This, Diagnostic>;
    fn params(this: &This) -> &Params;
    fn estimate(this: &This, benchmark: Benchmark, method: Method, level: Level) -> Result<model::Estimate, Diagnostic>;
    fn table(this: &This) -> MethodTable;
    fn footprint_bytes(this: &This, method: Method, level: Level) -> Result<u64, Diagnostic>;
} }
members! { model::Estimate: Send + Sync + Clone + Debug + Serialize {} }
fields! { model::Estimate { cycles: u64, primitives: [model::Share; 5] } .. }
members! { ConverterCounters: Send + Sync + Copy + Debug + Default + Eq + Serialize {} }
fields! { ConverterCounters { engine: EngineCounters, awaited_by: [u64; 5] } .. }
members! { Counters: Send + Sync + Copy + Debug + Default + Eq + Serialize {} }
fields! { Counters { cycles: u64, instructions: u64, hks_switches: u64, klss_switches: u64,
engines: [EngineCounters; 4] } }
members! { Engine: Send + Sync + Copy + Debug + Ord + Hash + Serialize {
    fn name(this: This) -> &'static str;
} }
variants! { Engine { Compute, Permute, Load, Store } }
const _: [Engine; 4] = Engine::ALL;
members! { EngineCounters: Send + Sync + Copy + Debug + Default + Eq + Serialize {} }
fields! { EngineCounters { busy: u64, waiting_for: [u64; 4], bank_conflict: u64, memory_wait: u64 } }
members! { Hardware: Send + Sync + Clone + Debug + Eq + Serialize {
    fn load(name_or_path: &str) -> Result<This, Diagnostic>;
    fn parse(source: &Source) -> Result<This, Diagnostic>;
    fn with_units(units: usize) -> Result<This, Diagnostic>;
    fn presets() -> impl Iterator<Item = &'static str>;
    fn name(this: &This) -> &str;
    fn units(this: &This) -> usize;
    fn row_bytes(this: &This) -> u64;
    fn is_chained(this: &This) -> bool;
    fn cores(this: &This) -> usize;
    fn has_converter(this: &This) -> bool;
    fn max_log_n(this: &This) -> u32;
    fn data_rows(this: &This) -> usize;
    fn stream_rows(this: &This) -> usize;
    fn ports(this: &This) -> usize;
    fn port_bits(this: &This) -> usize;
    fn identity(this: &This) -> u64;
} }
members! { MethodTable: Send + Sync + Copy + Debug + Default + Eq + Serialize {
    fn uses_klss(this: This, level: usize) -> bool;
} }
fields! { MethodTable { 0: u128 } }
const _: MethodTable = MethodTable::HKS;
const _: MethodTable = MethodTable::KLSS;
members! { Status: Send + Sync + Copy + Debug + Eq + Serialize + Display {} }
variants! { Status { Ok, IllegalInstruction, AddressOutOfRange, AxiError, MissingSequence } _ }
const _: [Status; 5] = Status::ALL;
members! { Diagnostic: Send + Sync + Clone + Debug + Eq + Display + std::error::Error {
    fn new(message: impl Into<String>) -> This;
    fn in_file(this: This, name: impl Display) -> This;
    fn at_line(this: This, line: usize) -> This;
    fn help(this: This, text: impl Into<String>) -> This;
    fn message(this: &This) -> &str;
    fn file(this: &This) -> Option<&str>;
    fn line(this: &This) -> Option<usize>;
    fn help_text(this: &This) -> Option<&str>;
} }
members! { Source: Send + Sync + Clone + Debug {
    fn new(name: impl Into<String>, text: impl AsRef<str>) -> This;
    fn read(path: &Path) -> Result<This, Diagnostic>;
    fn name(this: &This) -> &str;
    fn text(this: &This) -> &str;
} }
members! { datasets::Weights: Send + Sync + Clone + Debug {
    fn read(path: &Path) -> Result<This, Diagnostic>;
    fn parse(file: &str, bytes: &[u8]) -> Result<This, Diagnostic>;
} }
members! { datasets::Images: Send + Sync + Clone + Debug {
    fn digits(path: &Path) -> Result<This, Diagnostic>;
    fn photos(path: &Path) -> Result<This, Diagnostic>;
    fn labelled(this: This, path: &Path) -> Result<This, Diagnostic>;
    fn count(this: &This) -> usize;
    fn iter(this: &This) -> impl Iterator<Item = (&[u8], Option<usize>)>;
} }
const _: usize = datasets::Images::PHOTO_SIDE;
members! { workloads::Lola: Send + Sync + workloads::Network {
    fn trained() -> This;
    fn new(weights: datasets::Weights) -> Result<This, Diagnostic>;
} }
members! { workloads::ResNet: Send + Sync + workloads::Network {
    fn new(weights: datasets::Weights, side: usize, deviations: f64) -> Result<This, Diagnostic>;
} }
const _: f64 = workloads::ResNet::DEVIATIONS;
functions! { keyloom::workloads {
    fn predict(logits: &[f64]) -> usize;
} }
const _: &str = keyloom::workloads::LOGITS;
implementable! { workloads::Network {
    fn program(&self, _: &Params) -> Result<Program, Diagnostic>;
    fn pack(&self, _: &Params, _: &[u8]) -> Result<Slots, Diagnostic>;
    fn unpack(&self, _: &[f64]) -> Vec<f64>;
    fn plain(&self, _: &[u8]) -> Result<Vec<f64>, Diagnostic>;
} }
members! { dyn workloads::Network {
    fn program(this: &This, params: &Params) -> Result<Program, Diagnostic>;
    fn pack(this: &This, params: &Params, image: &[u8]) -> Result<Slots, Diagnostic>;
    fn unpack(this: &This, slots: &[f64]) -> Vec<f64>;
    fn plain(this: &This, image: &[u8]) -> Result<Vec<f64>, Diagnostic>;
    fn polynomial(this: &This, a1: &Params, a2: &[u8]) -> Result<Option<workloads::Approximation>, Diagnostic>;
} }
members! { workloads::Approximation: Send + Sync + Clone + Debug {} }
fields! { workloads::Approximation { logits: Option<Vec<f64>> } .. }
members! { Conditions: Send + Sync + Copy + Debug + Default + Eq {} }
fields! { Conditions { stalls: Option<u64>, failing_read: Option<u64>, failing_write: Option<u64>,
cycle_limit: Option<u64> } .. }
implementable! { Device {
    fn hardware(&self) -> &Hardware;
    fn allocate(&mut self, _: usize, _: usize) -> Result<(), DeviceError>;
    fn write_rows(&mut self, _: usize, _: &[u64]) -> Result<(), DeviceError>;
    fn read_rows(&mut self, _: usize, _: &mut [u64]) -> Result<(), DeviceError>;
    fn write_program(&mut self, _: &[u8]) -> Result<(), DeviceError>;
    fn run(&mut self, _: MethodTable, _: &mut dyn FnMut(Progress)) -> Result<RunReport, DeviceError>;
} }
members! { dyn Device {
    fn hardware(this: &This) -> &Hardware;
    fn allocate(this: &mut This, arena_rows: usize, program_instructions: usize) -> Result<(), DeviceError>;
    fn write_rows(this: &mut This, first_row: usize, words: &[u64]) -> Result<(), DeviceError>;
    fn read_rows(this: &mut This, first_row: usize, words: &mut [u64]) -> Result<(), DeviceError>;
    fn write_program(this: &mut This, image: &[u8]) -> Result<(), DeviceError>;
    fn run(this: &mut This, methods: MethodTable, progress: &mut dyn FnMut(Progress)) -> Result<RunReport, DeviceError>;
    fn start(this: &mut This, a1: MethodTable) -> Result<bool, DeviceError>;
    fn stop_on(this: &mut This, a1: Arc<AtomicBool>);
    fn wall_times(this: &This) -> Option<WallTimes>;
} }
members! { DeviceError: Send + Sync + Clone + Debug + Eq + Display + std::error::Error + From<Diagnostic> {} }
variants! { DeviceError { Refused { 0: Diagnostic }, Fault { status: Status, pc: u32 }, Stuck { 0: String },
Protocol { 0: String }, Assertion { 0: String }, Tool { 0: String }, Stopped } _ }
members! { Emulator: Send + Sync + Device {
    fn new(hardware: &Hardware) -> This;
} }
members! { PowerUp: Send + Sync + Copy + Debug + Default + Eq {} }
variants! { PowerUp { Zero, Random { 0: u64 } } }
members! { Progress: Send + Sync + Copy + Debug + Eq {
    fn new(cycles: u64, instructions: u64) -> This;
} }
fields! { Progress { cycles: u64, instructions: u64 } .. }
members! { RtlDevice: Send + Device {
    fn new(hardware: &Hardware) -> Result<This, DeviceError>;
    fn open(hardware: &Hardware, power_up: PowerUp, waveform: Option<&Path>) -> Result<This, DeviceError>;
    fn from_sources(hardware: &Hardware, sources: &[(String, String)], power_up: PowerUp, waveform: Option<&Path>) -> Result<This, DeviceError>;
    fn set_conditions(this: &mut This, conditions: Conditions);
} }
members! { RunReport: Send + Sync + Copy + Debug + Eq + Serialize {} }
fields! { RunReport { cycles: u64, counters: Counters, converter: Option<ConverterCounters>,
hbm_read_bytes: Option<u64>, hbm_write_bytes: Option<u64> } .. }
members! { Timeline: Send + Sync + Clone + Debug + Default {
    fn is_cut_short(this: &This) -> bool;
    fn write_chrome_trace(this: &This, megahertz: f64, out: impl io::Write) -> io::Result<()>;
} }
members! { WallTimes: Send + Sync + Copy + Debug + Default + PartialEq + Serialize {} }
fields! { WallTimes { kernel_seconds: f64, transfer_seconds: f64 } .. }
members! { Outcome: Send + Sync + Clone + Debug {} }
fields! { Outcome { outputs: BTreeMap<String, Ciphertext>, report: RunReport } .. }
members! { Session<'static> {
    fn load(device: &'static mut dyn Device, executable: &'static Executable, keys: &dyn Keys) -> Result<This, DeviceError>;
    fn load_for_batches(device: &'static mut dyn Device, executable: &'static Executable, keys: &dyn Keys) -> Result<This, DeviceError>;
    fn set_table(this: &mut This, table: MethodTable);
    fn stop_on(this: &mut This, flag: Arc<AtomicBool>);
    fn wall_times(this: &This) -> Option<WallTimes>;
    fn run(this: &mut This, inputs: &BTreeMap<String, Ciphertext>, progress: &mut dyn FnMut(Progress)) -> Result<Outcome, DeviceError>;
    fn submit(this: &mut This, inputs: &BTreeMap<String, Ciphertext>, progress: &mut dyn FnMut(Progress)) -> Result<Option<Outcome>, DeviceError>;
    fn collect(this: &mut This, progress: &mut dyn FnMut(Progress)) -> Result<Option<Outcome>, DeviceError>;
    fn discard(this: &mut This) -> Result<(), DeviceError>;
} }

// `keyloom-compiler` has the same types.
also_in_compiler! { model::Primitive, model::Share, model::Model, model::Estimate, Benchmark, Executable, KeyForm,
Strategy, Formula, FormulaBuilder, Function, Column, Declaration, Forecast, Matrix, Operand, Plain, Program,
Shape, Value }
const _: fn(&dyn keyloom_compiler::Keys) -> &dyn Keys = |same| same;
const _: fn(&dyn keyloom_compiler::Surroundings) -> &dyn Surroundings = |same| same;

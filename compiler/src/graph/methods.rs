//! The operations on formulas that have names, and the table by which a program's text and Python call them.

use std::ops::RangeInclusive;

use keyloom_ckks::Complex64;
use keyloom_input::{Diagnostic, excerpt};

use super::arguments::{Arguments, Built};
use super::formula::Kind;
use super::operation::{MATCH_THE_SIDES, Rows};
use super::{Extent, Formula, Function, Operation};
use crate::clear::Clear;
use crate::range::Interval;

/// A table times a matrix takes an operation for each entry.
const MOST_ENTRIES_FOR_A_TABLE: usize = 1 << 18;

impl Formula {
    /// The total of a vector's values, or of each of a table's columns. It acts as a number.
    #[must_use]
    pub fn sum(&self) -> Self {
        if self.is_tensor() {
            return self.sum_over(None, false);
        }
        if let Some(clear) = self.flat_constant() {
            return clear.values().iter().sum::<Complex64>().into();
        }
        self.each_column(|vector| {
            let node = vector.node("a sum")?;
            Ok(match node.extent {
                Extent::Number => vector.clone(),
                _ => Self::cipher(Operation::Total, &[node]),
            })
        })
    }

    /// That total over the length, which must be known.
    #[must_use]
    pub fn mean(&self) -> Self {
        self.each_column(|vector| {
            let total = vector.sum();
            total.check()?;
            Ok(total
                / Self::length_for_mean(vector.shape().map(|shape| shape.iter().product()))? as f64)
        })
    }

    /// The same, where a ciphertext's file may still give the length.
    pub(super) fn mean_of_any_length(&self) -> Self {
        self.each_column(|vector| match &vector.0 {
            Kind::Cipher(node) if node.extent == Extent::Open => vector.wrap(Operation::Mean),
            _ => Ok(vector.mean()),
        })
    }

    pub(crate) fn length_for_mean(length: Option<usize>) -> Result<usize, Diagnostic> {
        length.ok_or_else(|| {
            Diagnostic::new("a mean needs the vector's length")
                .help("declare it, as in `input x length 30`, or write `sum(x) / 30`")
        })
    }

    /// The sum of the products of two vectors' values, or of each row of a table and a vector.
    #[must_use]
    pub fn dot(&self, other: impl Into<Self>) -> Self {
        self.matmul(other)
    }

    /// What `@` means: a matrix times a vector, a vector or a table times either, or a dot product.
    #[must_use]
    pub fn matmul(&self, other: impl Into<Self>) -> Self {
        self.try_matmul(&other.into()).unwrap_or_else(Self::from)
    }

    /// Moves slot `i + steps` to slot `i`, around all the slots. The result has no length.
    #[must_use]
    pub fn rotate(&self, steps: i64) -> Self {
        self.each_column(|vector| {
            let node = vector.node("a rotation")?;
            if steps == 0 || node.extent == Extent::Number {
                return Ok(vector.clone());
            }
            vector.wrap(Operation::Rotate(steps))
        })
    }

    /// The complex conjugate of each value.
    #[must_use]
    pub fn conj(&self) -> Self {
        self.each(
            |value| value.conj(),
            |vector| vector.wrap(Operation::Conjugate),
        )
    }

    /// A function of each value. For a ciphertext, a polynomial approximates it over the values' range.
    ///
    /// With no degree, it takes the least of 1, 3, 7, ..., 127 that comes within 2^-14 of the function's
    /// largest value. If none does, it warns.
    #[must_use]
    pub fn apply(&self, function: Function, degree: Option<usize>) -> Self {
        if let Err(refusal) = Function::check_degree(degree) {
            return refusal.into();
        }
        let exact = |value: Complex64| match value.im {
            0.0 => function.at(value.re).into(),
            _ => f64::NAN.into(),
        };
        self.each(exact, |vector| {
            vector.wrap(Operation::Apply(function, degree))
        })
    }

    /// The same values, with the promise that they are real and lie in this range.
    #[must_use]
    pub fn within(&self, range: RangeInclusive<f64>) -> Self {
        self.each_column(|vector| {
            vector.node("a range")?;
            vector.wrap(Operation::Within(Interval::stated(&range)?))
        })
    }

    pub(super) fn wrap(&self, operation: Operation) -> Result<Self, Diagnostic> {
        Ok(Self::cipher(operation, &[self.node("this")?]))
    }

    fn try_matmul(&self, other: &Self) -> Result<Self, Diagnostic> {
        self.check().and(other.check())?;
        let is_plain = |formula: &Self| {
            !formula.is_tensor() && !matches!(formula.0, Kind::Array(..) | Kind::Sparse(_))
        };
        let is_encrypted = |formula: &Self| formula.flat_constant().is_none();
        let has_two_axes = |formula: &Self| formula.columns().is_some();
        if !(is_plain(self) && is_plain(other))
            || has_two_axes(other)
            || has_two_axes(self) && is_encrypted(other)
        {
            return self.tensor_product(other);
        }
        let is_vector = |formula: &Self| formula.is_ciphertext() || formula.as_clear().is_some();
        let product = match (&self.0, &other.0) {
            (Kind::Table(columns), Kind::Clear(weights)) => {
                weigh(columns, weights.values().iter().copied())
            }
            (Kind::Table(columns), Kind::Matrix(rows)) => {
                let width = rows[0].len();
                if rows.len() * width > MOST_ENTRIES_FOR_A_TABLE {
                    return Err(Diagnostic::new(format!(
                        "a table can be multiplied by a matrix of up to {MOST_ENTRIES_FOR_A_TABLE} entries"
                    )));
                }
                let column = |index| {
                    weigh(
                        columns,
                        rows.iter().map(move |row: &Vec<Complex64>| row[index]),
                    )
                };
                (0..width)
                    .map(column)
                    .collect::<Option<Vec<_>>>()
                    .map(Self::list)
            }
            (Kind::Matrix(rows), _) => multiply(rows, other),
            (_, Kind::Matrix(rows)) => {
                let column = |index| rows.iter().map(|row: &Vec<Complex64>| row[index]).collect();
                multiply(&(0..rows[0].len()).map(column).collect(), self)
            }
            _ => {
                let lengths = self.length().zip(other.length());
                let match_up =
                    is_vector(self) && is_vector(other) && lengths.is_none_or(|(a, b)| a == b);
                match_up.then(|| (self * other).sum())
            }
        };
        product.ok_or_else(|| self.mismatch(other).help(MATCH_THE_SIDES))
    }
}

fn weigh(
    columns: &[Formula],
    weights: impl ExactSizeIterator<Item = Complex64>,
) -> Option<Formula> {
    let matches = columns.len() == weights.len();
    let terms = columns
        .iter()
        .zip(weights)
        .map(|(column, weight)| column * weight);
    terms.reduce(|sum, term| sum + term).filter(|_| matches)
}

fn multiply(rows: &Rows, vector: &Formula) -> Option<Formula> {
    let is_long_enough = vector.length().is_none_or(|length| length == rows[0].len());
    let times = |row: &Vec<Complex64>, clear: &Clear| -> Complex64 {
        row.iter().zip(clear.values()).map(|(a, b)| a * b).sum()
    };
    match &vector.0 {
        Kind::Clear(clear) if is_long_enough => {
            Some(Formula::vector(rows.iter().map(|row| times(row, clear))))
        }
        // One row gives a number, which combines with a vector of any length.
        Kind::Cipher(_) if is_long_enough && rows.len() == 1 && rows[0].len() > 1 => {
            Some(vector.dot(Formula::vector(rows[0].iter().copied())))
        }
        Kind::Cipher(node) if is_long_enough => {
            Some(Formula::cipher(Operation::Matrix(rows.clone()), &[node]))
        }
        _ => None,
    }
}

/// A function's name, its parameters, and what it makes of its arguments.
type Named = (&'static str, &'static str, fn(&Arguments) -> Built);

const NAMED: &[Named] = &[
    ("sum", "a axis keepdims", |it| {
        it.reduce(Formula::sum, Formula::sum_over)
    }),
    ("mean", "a axis keepdims", |it| {
        it.reduce(Formula::mean_of_any_length, Formula::mean_over)
    }),
    ("var", "a axis keepdims ddof", |it| {
        Ok(it.a()?.variance(
            it.axes()?.as_deref(),
            it.keeps()?,
            it.count("ddof")?.unwrap_or(0),
        ))
    }),
    ("max", "a axis keepdims error", |it| {
        Ok(it
            .a()?
            .max_over(it.axes()?.as_deref(), it.keeps()?, it.error()?))
    }),
    ("min", "a axis keepdims error", |it| {
        Ok(-(-it.a()?).max_over(it.axes()?.as_deref(), it.keeps()?, it.error()?))
    }),
    ("argmax", "a axis keepdims gap", |it| {
        Ok(it
            .a()?
            .argmax(it.whole("axis")?, it.keeps()?, it.real("gap")?))
    }),
    ("dot", "a b", |it| Ok(it.a()?.dot(it.get("b")?))),
    ("rotate", "a steps", |it| {
        Ok(it.a()?.rotate(it.needed("steps", Arguments::whole)?))
    }),
    ("conj", "a", |it| Ok(it.a()?.conj())),
    ("reshape", "a shape", |it| {
        Ok(it.a()?.reshape(&it.needed("shape", Arguments::wholes)?))
    }),
    ("transpose", "a axes", |it| {
        Ok(it.a()?.transpose(it.wholes("axes")?.as_deref()))
    }),
    ("concatenate", "... axis", |it| {
        Ok(Formula::concatenate(
            &it.parts()?,
            it.whole("axis")?.unwrap_or(0),
        ))
    }),
    ("stack", "... axis", |it| {
        Ok(Formula::stack(&it.parts()?, it.whole("axis")?.unwrap_or(0)))
    }),
    ("pad", "a widths", |it| Ok(it.a()?.pad(&it.widths()?))),
    (
        "conv2d",
        "a weight bias stride padding dilation groups",
        |it| {
            let result = it.a()?.conv2d(
                it.get("weight")?,
                it.window([1; 2])?,
                it.count("groups")?.unwrap_or(1),
            );
            Ok(it
                .find("bias")
                .map_or(result.clone(), |bias| result + bias.reshape(&[-1, 1, 1])))
        },
    ),
    (
        "avg_pool2d",
        "a kernel_size stride padding count_include_pad",
        |it| {
            let kernel = it.needed("kernel_size", Arguments::pair)?;
            Ok(it.a()?.avg_pool2d(
                kernel,
                it.window(kernel)?,
                it.whole("count_include_pad")? != Some(0),
            ))
        },
    ),
    (
        "max_pool2d",
        "a kernel_size stride padding dilation error",
        |it| {
            let kernel = it.needed("kernel_size", Arguments::pair)?;
            Ok(it.a()?.max_pool2d(kernel, it.window(kernel)?, it.error()?))
        },
    ),
    ("greater", "a b gap", |it| {
        Ok(it.a()?.greater(it.get("b")?, it.real("gap")?))
    }),
    ("where", "condition a b", |it| {
        Ok(it.get("condition")?.select(it.a()?, it.get("b")?))
    }),
    ("maximum", "a b error", |it| {
        Ok(it.a()?.maximum(it.get("b")?, it.error()?))
    }),
    ("minimum", "a b error", |it| {
        Ok(it.a()?.minimum(it.get("b")?, it.error()?))
    }),
    ("abs", "a error", |it| Ok(it.a()?.abs(it.error()?))),
    ("clip", "a low high error", |it| {
        Ok(it.a()?.clip(
            it.needed("low", Arguments::real)?..=it.needed("high", Arguments::real)?,
            it.error()?,
        ))
    }),
    ("relu", "a degree error", |it| {
        match (it.count("degree")?, it.error()?) {
            (degree, None) => Ok(it.a()?.apply(Function::Relu, degree)),
            (None, error) => Ok(it.a()?.precise_relu(error)),
            _ => Err(Diagnostic::new(
                "`relu` takes a `degree` or an `error`, but not both",
            )),
        }
    }),
    ("softmax", "a axis", |it| {
        Ok(it.a()?.softmax(it.whole("axis")?.unwrap_or(-1)))
    }),
    ("layer_norm", "a axes eps least_variance", |it| {
        let (epsilon, least) = (
            it.real("eps")?.unwrap_or(1e-5),
            it.real("least_variance")?.unwrap_or(0.0),
        );
        Ok(it
            .a()?
            .layer_norm(it.count("axes")?.unwrap_or(1), epsilon, least))
    }),
    ("chebyshev", "a coefficients domain", |it| {
        match it.reals("domain")?.unwrap_or(vec![-1.0, 1.0])[..] {
            [low, high] => Ok(it
                .a()?
                .chebyshev(&it.needed("coefficients", Arguments::reals)?, low..=high)),
            _ => Err(Diagnostic::new("`domain` must be two numbers")),
        }
    }),
    ("bootstrap", "a", |it| Ok(it.a()?.bootstrap())),
];

pub(crate) fn function_names() -> Vec<&'static str> {
    let approximated = Function::every().iter().map(|function| function.name());
    let named = NAMED
        .iter()
        .map(|named| named.0)
        .filter(|&name| name != "relu");
    named.chain(approximated).collect()
}

impl Formula {
    /// The function that a program's text calls by this name. Arguments with no name come first.
    #[doc(hidden)]
    pub fn call(name: &str, given: &[(Option<&str>, Self)]) -> Result<Self, Diagnostic> {
        let lower = name.to_lowercase();
        let approximated = Function::every()
            .iter()
            .find(|function| function.name() == lower);
        if let Some(&(name, parameters, function)) = NAMED.iter().find(|named| named.0 == lower) {
            return function(&Arguments::new(name, parameters, given)?);
        }
        let Some(&function) = approximated else {
            return Err(
                Diagnostic::new(format!("unknown function `{}`", excerpt(name)))
                    .help(format!(
                        "the functions are {}; a product needs its `*`",
                        function_names().join(", ")
                    ))
                    .suggest(name, function_names()),
            );
        };
        let arguments = Arguments::new(function.name(), "a degree", given)?;
        Ok(arguments.a()?.apply(function, arguments.count("degree")?))
    }
}

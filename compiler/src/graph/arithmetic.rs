//! Slot-by-slot arithmetic on formulas. What is in the clear is worked out at once.

use std::ops::{Add, Div, Mul, Neg, Sub};

use keyloom_ckks::Complex64;
use keyloom_input::Diagnostic;

use super::formula::Kind;
use super::{Extent, Formula, Function, LARGEST_EXPONENT, Operation};
use crate::clear::Clear;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Operator {
    Add,
    Multiply,
}

impl Operator {
    fn apply(self, a: Complex64, b: Complex64) -> Complex64 {
        match self {
            Self::Add => a + b,
            Self::Multiply => a * b,
        }
    }
}

impl Formula {
    /// A power. That of a ciphertext must be whole and not negative.
    #[must_use]
    pub fn pow(&self, exponent: impl Into<Self>) -> Self {
        let exponent = exponent.into();
        let Some(real) = exponent.as_clear().and_then(Clear::real) else {
            let refusal = Diagnostic::new(format!(
                "an exponent must be a real number, and this is {}",
                exponent.describe()
            ));
            return exponent.check().err().unwrap_or(refusal).into();
        };
        let raise = |base: Complex64| match real {
            _ if base.im == 0.0 => base.re.powf(real).into(),
            _ if real.fract() == 0.0 && real.abs() < 1e9 => base.powi(real as i32),
            _ => base.powf(real),
        };
        self.each(raise, |base| {
            let node = base.node("a power")?;
            if real.fract() != 0.0 || !(1.0..=LARGEST_EXPONENT.into()).contains(&real) {
                return Err(Diagnostic::new(format!(
                    "a ciphertext's exponent must be a whole number from 1 to {LARGEST_EXPONENT}, and this is {real}"
                ))
                .help("`sqrt(x)` and `inverse(x)` approximate the powers 0.5 and -1"));
            }
            Ok(Self::cipher(Operation::Power(real as u32), &[node]))
        })
    }

    /// Applies `clear` to each number in the clear, or else `cipher` to each ciphertext.
    pub(super) fn each(
        &self,
        clear: impl Fn(Complex64) -> Complex64,
        cipher: impl Fn(&Self) -> Result<Self, Diagnostic>,
    ) -> Self {
        match &self.0 {
            Kind::Clear(values) => Self::clear(values.map(clear)),
            Kind::Array(shape, values) => Self::clear(values.map(clear))
                .with_shape(shape)
                .unwrap_or_else(Self::from),
            Kind::Matrix(rows) => {
                Self::matrix(rows.iter().map(|row| row.iter().copied().map(&clear)))
            }
            _ => self.each_column(cipher),
        }
    }

    pub(super) fn each_column(&self, function: impl Fn(&Self) -> Result<Self, Diagnostic>) -> Self {
        let apply = |column| function(column).unwrap_or_else(Self::from);
        match self.columns() {
            Some(columns) => Self::list(columns.iter().map(apply)),
            None => apply(self),
        }
    }

    fn combine(&self, operator: Operator, other: &Self) -> Self {
        self.try_combine(operator, other).unwrap_or_else(Self::from)
    }

    fn try_combine(&self, operator: Operator, other: &Self) -> Result<Self, Diagnostic> {
        self.check().and(other.check())?;
        if !self.broadcasts_with(other) {
            return self.combine_alike(operator, other);
        }
        let ([a, b], shape) = self.broadcast(other)?;
        a.combine_alike(operator, &b)?.with_shape(&shape)
    }

    fn combine_alike(&self, operator: Operator, other: &Self) -> Result<Self, Diagnostic> {
        Ok(match (&self.0, &other.0) {
            (Kind::Clear(a), Kind::Clear(b)) => {
                let length = Extent::of(a).plus(Extent::of(b))?.length();
                Self::vector(
                    (0..length.unwrap_or(1)).map(|slot| operator.apply(a.at(slot), b.at(slot))),
                )
            }
            (Kind::Cipher(node), Kind::Clear(clear)) | (Kind::Clear(clear), Kind::Cipher(node)) => {
                let operation = match operator {
                    Operator::Add => Operation::Offset(clear.clone()),
                    Operator::Multiply => Operation::Scale(clear.clone()),
                };
                Self::cipher(operation, &[node])
            }
            (Kind::Cipher(a), Kind::Cipher(b)) => match operator {
                Operator::Multiply => Self::cipher(Operation::Multiply, &[a, b]),
                Operator::Add => Self::cipher(Operation::Add, &[a, b]),
            },
            (Kind::Matrix(rows), Kind::Clear(Clear::Number(number)))
            | (Kind::Clear(Clear::Number(number)), Kind::Matrix(rows)) => Self::matrix(
                rows.iter()
                    .map(|row| row.iter().map(|&entry| operator.apply(entry, *number))),
            ),
            (Kind::Table(columns), _) => {
                let others = other
                    .across(columns.len())
                    .ok_or_else(|| self.mismatch(other))?;
                Self::list(
                    columns
                        .iter()
                        .zip(others)
                        .map(|(a, b)| a.combine(operator, &b)),
                )
            }
            (_, Kind::Table(_)) => other.try_combine(operator, self)?,
            _ => {
                return Err(self
                    .mismatch(other)
                    .help("write `W @ x` for a matrix times a vector"));
            }
        })
    }

    /// What each of so many columns of a table meets. A plaintext has a value for each column.
    fn across(&self, count: usize) -> Option<Vec<Self>> {
        let parts = match &self.0 {
            Kind::Table(columns) => columns.to_vec(),
            Kind::Clear(Clear::Vector(values)) => values.iter().copied().map(Self::from).collect(),
            Kind::Matrix(_) | Kind::Sparse(_) => return None,
            _ => vec![self.clone(); count],
        };
        (parts.len() == count).then_some(parts)
    }

    pub(super) fn mismatch(&self, other: &Self) -> Diagnostic {
        Diagnostic::new(format!(
            "{} doesn't go with {}",
            self.describe(),
            other.describe()
        ))
    }

    fn reciprocal(&self) -> Self {
        if self
            .flat_constant()
            .is_some_and(|clear| clear.values().contains(&Complex64::ZERO))
        {
            return Diagnostic::new("this divides by zero").into();
        }
        let exact = |value: Complex64| {
            if value.im == 0.0 {
                value.re.recip().into()
            } else {
                value.finv()
            }
        };
        self.each(exact, |divisor| {
            divisor.wrap(Operation::Apply(Function::Inverse, None))
        })
    }

    fn plus(&self, other: &Self) -> Self {
        self.combine(Operator::Add, other)
    }

    fn minus(&self, other: &Self) -> Self {
        self.plus(&-other)
    }

    fn times(&self, other: &Self) -> Self {
        self.combine(Operator::Multiply, other)
    }

    fn over(&self, other: &Self) -> Self {
        self.times(&other.reciprocal())
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident $function:ident),*) => {$(
        impl<T: Into<Formula>> $operator<T> for &Formula {
            type Output = Formula;

            fn $method(self, other: T) -> Formula {
                self.$function(&other.into())
            }
        }

        impl<T: Into<Formula>> $operator<T> for Formula {
            type Output = Self;

            fn $method(self, other: T) -> Self {
                self.$function(&other.into())
            }
        }

        impl $operator<&Formula> for f64 {
            type Output = Formula;

            fn $method(self, other: &Formula) -> Formula {
                Formula::from(self).$function(other)
            }
        }

        impl $operator<Formula> for f64 {
            type Output = Formula;

            fn $method(self, other: Formula) -> Formula {
                Formula::from(self).$function(&other)
            }
        }
    )*};
}

operators!(Add add plus, Sub sub minus, Mul mul times, Div div over);

impl Neg for &Formula {
    type Output = Formula;

    fn neg(self) -> Formula {
        self * -1.0
    }
}

impl Neg for Formula {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}

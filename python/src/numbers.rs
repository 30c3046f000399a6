//! NumPy's arrays, which cross as the bytes of `complex128` so that no NumPy version is compiled in.

use std::sync::Arc;

use keyloom::ckks::Complex64;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

/// Numbers on their way to or from Python.
#[derive(Clone)]
pub struct Values(pub Arc<[Complex64]>);

impl<'a, 'py> FromPyObject<'a, 'py> for Values {
    type Error = PyErr;

    fn extract(object: Borrowed<'a, 'py, PyAny>) -> PyResult<Self> {
        let (parts, _) = object.extract::<&[u8]>()?.as_chunks::<8>();
        let (pairs, _) = parts.as_chunks::<2>();
        let number = |&[re, im]: &[[u8; 8]; 2]| {
            Complex64::new(f64::from_ne_bytes(re), f64::from_ne_bytes(im))
        };
        Ok(Self(pairs.iter().map(number).collect()))
    }
}

impl<'py> IntoPyObject<'py> for Values {
    type Target = PyBytes;
    type Output = Bound<'py, PyBytes>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let parts = self.0.iter().flat_map(|value| [value.re, value.im]);
        let bytes: Vec<u8> = parts.flat_map(f64::to_ne_bytes).collect();
        Ok(PyBytes::new(py, &bytes))
    }
}

//! The command's failures as Python's exceptions, with the same messages.

use pyo3::exceptions::PyTimeoutError;
use pyo3::{PyErr, import_exception};
use wasteloc::shared::Failure;
use wasteloc_roads::RoadError;
use wasteloc_solver::questions::QuestionError;

import_exception!(wasteloc._errors, Error);
import_exception!(wasteloc._errors, InputError);
import_exception!(wasteloc._errors, OutputError);
import_exception!(wasteloc._errors, UsageError);

pub fn exception(failure: impl Into<Failure>) -> PyErr {
    let failure = failure.into();
    let message = failure.to_string();
    match failure {
        Failure::Usage(_) => UsageError::new_err(message),
        Failure::Save(_) => OutputError::new_err(message),
        Failure::OutOfTime | Failure::Roads(RoadError::TimeLimit) => PyTimeoutError::new_err(message),
        Failure::Input(_) | Failure::Roads(_) | Failure::Question(QuestionError::Input(_)) => {
            InputError::new_err(message)
        }
        Failure::Solve(_) | Failure::Question(_) => Error::new_err(message),
    }
}

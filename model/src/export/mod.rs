//! The model as a MILP, in MPS or LP format.

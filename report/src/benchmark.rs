//! The result of a public benchmark instance, as text and JSON.

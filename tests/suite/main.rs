//! Every integration test, as one binary with a module for each topic.

mod cases;
mod random;
mod support;

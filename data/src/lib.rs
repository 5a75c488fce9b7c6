//! The example regions built into wasteloc.

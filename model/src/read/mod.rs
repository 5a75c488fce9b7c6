//! Reading regions and scenarios from files.

"""The tests of the live map, which need the debug build and Chromium."""

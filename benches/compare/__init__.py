"""wasteloc, HiGHS and SCIP side by side. See benches/README.md."""

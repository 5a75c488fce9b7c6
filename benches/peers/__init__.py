"""HiGHS and SCIP on wasteloc's problems. They share no code with it, and it never depends on them."""

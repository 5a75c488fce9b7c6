"""Solves each MPS or LP file named with HiGHS, and prints its objective, or else its status."""

import sys

import highspy


def solve(path: str) -> str:
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    if highs.readModel(path) != highspy.HighsStatus.kOk:
        return "Not read cleanly"
    highs.run()
    status: str = highs.modelStatusToString(highs.getModelStatus())
    objective = highs.getInfo().objective_function_value
    return repr(objective) if status == "Optimal" else status


for argument in sys.argv[1:]:
    print(solve(argument))

//! Answers to the planner's next questions, as tables, JSON and pages.

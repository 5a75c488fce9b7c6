//! The search as a lesson: narration, trees and comparisons.

//! Writes a programme in the CPLEX LP format, which goes row by row.

use std::io::{self, BufWriter, Write};

use super::milp::{Domain, Milp, Number, Sense, Term};

/// Keeps lines well under the 255 characters that the strictest readers allow.
const TERMS_PER_LINE: usize = 4;

impl Milp {
    /// Writes the programme in the CPLEX LP format.
    pub fn write_lp(&self, out: impl Write) -> io::Result<()> {
        let out = &mut BufWriter::new(out);
        self.write_legend('\\', out)?;
        write!(out, "Minimize\n objective:")?;
        // Costs of zero are written too, since that declares every column, in order.
        self.write_sum(self.columns.iter().map(|column| column.cost).enumerate(), out)?;
        writeln!(out, "\nSubject To")?;
        for row in &self.rows {
            write!(out, " {}:", row.label)?;
            // The format has no empty sum. One arises for a town that nothing reaches.
            let terms = Some(self.terms(row)).filter(|terms| !terms.is_empty()).unwrap_or(&[(0, 0.0)]);
            self.write_sum(terms.iter().copied(), out)?;
            writeln!(out, " {} {}", if row.sense == Sense::Equal { "=" } else { "<=" }, Number(row.bound))?;
        }
        writeln!(out, "Bounds")?;
        for column in &self.columns {
            if let Domain::Fixed(value) = column.domain {
                writeln!(out, " {} = {}", column.label, u8::from(value))?;
            }
        }
        writeln!(out, "Binaries")?;
        for column in self.columns.iter().filter(|column| column.domain == Domain::Binary) {
            writeln!(out, " {}", column.label)?;
        }
        writeln!(out, "End")?;
        out.flush()
    }

    fn write_sum(&self, terms: impl Iterator<Item = Term>, out: &mut impl Write) -> io::Result<()> {
        for (place, (column, coefficient)) in terms.enumerate() {
            if place > 0 && place % TERMS_PER_LINE == 0 {
                write!(out, "\n  ")?;
            }
            let sign = if coefficient < 0.0 { '-' } else { '+' };
            write!(out, " {sign} {} {}", Number(coefficient.abs()), self.columns[column].label)?;
        }
        Ok(())
    }
}

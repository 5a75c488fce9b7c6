//! Writes a programme in the free MPS format, which goes column by column.

use std::io::{self, BufWriter, Write};

use super::milp::{Domain, Milp, Number, Sense};

impl Milp {
    /// Writes the programme in the free MPS format.
    pub fn write_mps(&self, out: impl Write) -> io::Result<()> {
        let out = &mut BufWriter::new(out);
        self.write_legend('*', out)?;
        writeln!(out, "NAME wasteloc\nROWS\n N objective")?;
        for row in &self.rows {
            writeln!(out, " {} {}", if row.sense == Sense::Equal { 'E' } else { 'L' }, row.label)?;
        }
        writeln!(out, "COLUMNS")?;
        self.write_columns(out)?;
        writeln!(out, "RHS")?;
        for row in self.rows.iter().filter(|row| row.bound != 0.0) {
            writeln!(out, " rhs {} {}", row.label, Number(row.bound))?;
        }
        writeln!(out, "BOUNDS")?;
        for column in &self.columns {
            match column.domain {
                Domain::Binary => writeln!(out, " UP bound {} 1", column.label)?,
                Domain::Fixed(value) => writeln!(out, " FX bound {} {}", column.label, u8::from(value))?,
                Domain::NonNegative => {}
            }
        }
        writeln!(out, "ENDATA")?;
        out.flush()
    }

    fn write_columns(&self, out: &mut impl Write) -> io::Result<()> {
        let mut entries: Vec<(u32, u32, f64)> = Vec::new();
        for (index, row) in self.rows.iter().enumerate() {
            entries.extend(self.terms(row).iter().map(|&(column, value)| (column as u32, index as u32, value)));
        }
        entries.sort_unstable_by_key(|&(column, row, _)| (column, row));
        let mut entries = entries.into_iter().peekable();
        let mut index = 0;
        for run in self.columns.chunk_by(|a, b| (a.domain == Domain::NonNegative) == (b.domain == Domain::NonNegative))
        {
            let integer = run[0].domain != Domain::NonNegative;
            if integer {
                writeln!(out, " marker 'MARKER' 'INTORG'")?;
            }
            for column in run {
                writeln!(out, " {} objective {}", column.label, Number(column.cost))?;
                while let Some((_, row, value)) = entries.next_if(|entry| entry.0 == index) {
                    writeln!(out, " {} {} {}", column.label, self.rows[row as usize].label, Number(value))?;
                }
                index += 1;
            }
            if integer {
                writeln!(out, " marker 'MARKER' 'INTEND'")?;
            }
        }
        Ok(())
    }
}

package sheet

// Row is one of a sheet whose cells are known, as a workbook's are.
type Row struct {
	Line  int
	Cells []string
	Exact []bool // as in Cell, beside Cells
}

// OpenRows is [Open] for such a sheet.
func OpenRows(rows []Row, wanted string) (*Table, error) {
	var search headerSearch
	if search.try(Reader{rows: rows, isGrid: true}, wanted); search.best != nil {
		for _, row := range rows {
			search.best.header = append(search.best.header, make([]string, max(len(row.Cells)-len(search.best.header), 0))...)
		}
	}
	return search.table(wanted)
}

func (r *Reader) nextOfGrid() []string {
	for len(r.rows) > 0 {
		row := r.rows[0]
		if r.rows, r.Line, r.Exact = r.rows[1:], row.Line, row.Exact; filled(row.Cells) > 0 {
			return row.Cells
		}
	}
	return nil
}

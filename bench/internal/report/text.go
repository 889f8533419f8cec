package report

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"
)

// Text returns the report as tables for people.
func (r *Report) Text() string {
	var out strings.Builder
	r.writeSetting(&out)
	sizes := [][]string{{"", "bytes", "of the text"}}
	for _, size := range r.Sizes {
		sizes = append(sizes, []string{size.Name, fmt.Sprint(size.Bytes), percent(float64(size.Bytes) / float64(r.TextBytes))})
	}
	writeGrid(&out, "Size", sizes)
	if r.Server != nil {
		writeGrid(&out, "The server", r.Server.grid())
		return out.String()
	}
	for _, table := range r.Tables {
		writeGrid(&out, table.Title, table.grid())
	}
	fmt.Fprintln(&out, "\nA lead is the fastest peer's time over ctsearch's: under 1, ctsearch loses.")
	r.writeAgreement(&out)
	return out.String()
}

func (r *Report) writeSetting(w io.Writer) {
	line := func(name, format string, args ...any) {
		fmt.Fprintf(w, "%-9s %s\n", name, fmt.Sprintf(format, args...))
	}
	line("folder", "%s", r.Folder)
	line("text", "%d bytes, %d documents, %d passages", r.TextBytes, r.Documents, r.Passages)
	if r.Catalogued > 0 {
		line("fields", "on %d documents", r.Catalogued)
	}
	line("run", "seed %d, %g s a measure", r.Seed, r.Seconds)
	m, memory := r.Machine, "unknown memory"
	if m.MemoryBytes > 0 {
		memory = fmt.Sprintf("%.1f GiB", float64(m.MemoryBytes)/(1<<30))
	}
	line("machine", "%s, %d cores, %s, %s, %s", cmp.Or(m.Processor, "unknown processor"), m.Cores, memory, m.System, m.Go)
	for _, name := range slices.Sorted(maps.Keys(r.Versions)) {
		line(name, "%s", r.Versions[name])
	}
	for _, name := range slices.Sorted(maps.Keys(r.Skipped)) {
		line(name, "skipped: %s", r.Skipped[name])
	}
}

func (r *Report) writeAgreement(w io.Writer) {
	compared, agreed, greatest := 0, true, 0.0
	for _, table := range r.Tables {
		for _, row := range table.Rows {
			for _, cell := range row.Cells[1:] {
				compared += len(cell.Answers)
				greatest = max(greatest, cell.Difference)
				if cell.Disagrees {
					agreed = false
					fmt.Fprintf(w, "* Not comparable: %s, %s: the answers of %s differ from ctsearch's by %s.\n",
						table.Name, row.Name, cell.Program, percent(cell.Difference))
				}
			}
		}
	}
	if agreed && compared > 0 {
		fmt.Fprintf(w, "The peers' answers agree with ctsearch's, to within %s in every row.\n", percent(greatest))
	}
}

func (s *Server) grid() [][]string {
	grid := [][]string{
		{"clients", fmt.Sprint(s.Clients)},
		{"requests a second", fmt.Sprintf("%.0f", float64(s.Requests)/s.Seconds)},
		{"errors", strings.TrimSpace(fmt.Sprint(s.Errors, " ", s.FirstError))},
		{"median", duration(s.Median)},
		{"99th percentile", duration(s.Slowest)},
		{"commits meanwhile", fmt.Sprint(s.Commits)},
		{"each was served within", duration(s.SlowestCommit)},
	}
	if s.PeakBytes > 0 {
		grid = append(grid, []string{"peak memory, less mapped files", fmt.Sprintf("%.0f MB", float64(s.PeakBytes)/1e6)})
	}
	return grid
}

func (t *Table) grid() [][]string {
	grid := [][]string{slices.Concat([]string{""}, t.Programs, []string{"lead", "over"})}
	for _, row := range t.Rows {
		times := slices.Repeat([]string{"-"}, len(t.Programs))
		for _, cell := range row.Cells {
			text := duration(cell.Seconds)
			if cell.Disagrees {
				text = "*" + text
			}
			times[slices.Index(t.Programs, cell.Program)] = text
		}
		grid = append(grid, slices.Concat([]string{row.Name}, times, []string{ratio(row.Lead), row.FastestPeer}))
	}
	if len(t.Rows) > 1 {
		grid = append(grid, slices.Concat([]string{"geometric mean"}, make([]string, len(t.Programs)), []string{ratio(t.Lead)}))
	}
	return grid
}

// writeGrid aligns the first column to the left, and the others to the right.
func writeGrid(w io.Writer, title string, grid [][]string) {
	widths := make([]int, len(grid[0]))
	for _, row := range grid {
		for i, text := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(text))
		}
	}
	fmt.Fprintf(w, "\n%s\n", title)
	for _, row := range grid {
		line := fmt.Sprintf("  %-*s", widths[0], row[0])
		for i := 1; i < len(row); i++ {
			line += fmt.Sprintf("   %*s", widths[i], row[i])
		}
		fmt.Fprintln(w, strings.TrimRight(line, " "))
	}
}

func duration(seconds float64) string {
	switch {
	case seconds < 1e-3:
		return fmt.Sprintf("%.1f µs", seconds*1e6)
	case seconds < 1:
		return fmt.Sprintf("%.2f ms", seconds*1e3)
	default:
		return fmt.Sprintf("%.2f s", seconds)
	}
}

func ratio(lead float64) string {
	if lead == 0 {
		return "-"
	}
	return fmt.Sprintf("%.2fx", lead)
}

func percent(share float64) string { return fmt.Sprintf("%.1f%%", 100*share) }

// Package report compares measurements, and prints them.
package report

import (
	"math"

	"github.com/ctsearch/ctsearch/bench/internal/load"
)

// Report is the outcome of a run. Times are in seconds.
type Report struct {
	Folder     string  `json:"folder"`
	Documents  int     `json:"documents"`
	Catalogued int     `json:"catalogued,omitempty"`
	Passages   int     `json:"passages"`
	TextBytes  int64   `json:"text_bytes"`
	Seed       uint64  `json:"seed"`
	Seconds    float64 `json:"seconds"`
	Machine    Machine `json:"machine"`
	// Versions has the programs that ran, and Skipped why each of the others did not.
	Versions map[string]string `json:"versions"`
	Skipped  map[string]string `json:"skipped"`
	Sizes    []Size            `json:"sizes"`
	Tables   []Table           `json:"tables"`
	Server   *Server           `json:"server,omitempty"`
	// Queries has those of each row, in ctsearch's syntax.
	Queries map[string][]string `json:"queries"`
}

// Server is how ctsearch serve did under load.
type Server struct {
	load.Outcome
	// Commits counts those made meanwhile, and SlowestCommit is the longest that one took to show.
	Commits       int     `json:"commits"`
	SlowestCommit float64 `json:"slowest_commit"`
	// PeakBytes leaves out mapped files, and is 0 where the system does not tell it.
	PeakBytes int64 `json:"peak_bytes"`
}

// Size is the room that the text takes in one form.
type Size struct {
	Name  string `json:"name"`
	Bytes int64  `json:"bytes"`
}

// Table is the times of some programs, of which the first is ctsearch.
type Table struct {
	Name     string   `json:"name"`
	Title    string   `json:"title"`
	Programs []string `json:"programs"`
	Rows     []Row    `json:"rows"`
	// Exact means that the answers must be equal. A cell's Difference is then the share that are not.
	Exact bool `json:"exact,omitempty"`
	// Lead is the geometric mean of the rows' leads, or 0 without a peer.
	Lead float64 `json:"lead,omitempty"`
}

// Row is one job, as done by each program that can do it.
type Row struct {
	Name  string `json:"name"`
	Cells []Cell `json:"cells"`
	// Lead is the time of FastestPeer over that of ctsearch, or 0 without a peer.
	Lead        float64 `json:"lead,omitempty"`
	FastestPeer string  `json:"fastest_peer,omitempty"`
}

// Cell is one program's time for a job.
type Cell struct {
	Program string  `json:"program"`
	Seconds float64 `json:"seconds"`
	// Answers has a count for each query: of passages, hits, lines or bytes.
	Answers []int `json:"answers,omitempty"`
	// Difference is the sum of the gaps between these answers and ctsearch's, as a
	// share of the sum of the greater of each pair.
	Difference float64 `json:"difference"`
	// Disagrees means that Difference is more than Tolerance.
	Disagrees bool `json:"disagrees"`
}

// Tolerance allows for the engines' slightly different folding.
const Tolerance = 0.05

// Add compares the cells of a job, of which the first is ctsearch's, and adds
// them as a row. A peer that disagrees still counts, as leaving it out could only
// flatter ctsearch.
func (t *Table) Add(name string, cells []Cell) {
	row := Row{Name: name, Cells: cells}
	own := cells[0]
	for i := 1; i < len(cells); i++ {
		peer := &cells[i]
		peer.Difference = difference(own.Answers, peer.Answers)
		peer.Disagrees = peer.Difference > Tolerance
		if t.Exact {
			peer.Difference = unequal(own.Answers, peer.Answers)
			peer.Disagrees = peer.Difference > 0
		}
		if lead := peer.Seconds / own.Seconds; row.FastestPeer == "" || lead < row.Lead {
			row.Lead, row.FastestPeer = lead, peer.Program
		}
	}
	t.Rows = append(t.Rows, row)
	t.Lead = meanLead(t.Rows)
}

func difference(own, peer []int) float64 {
	gaps, total := 0, 0
	for i := range own {
		greater := max(own[i], peer[i])
		gaps += greater - min(own[i], peer[i])
		total += greater
	}
	return float64(gaps) / float64(max(total, 1))
}

func unequal(own, peer []int) float64 {
	count := 0
	for i := range own {
		if own[i] != peer[i] {
			count++
		}
	}
	return float64(count) / float64(max(len(own), 1))
}

func meanLead(rows []Row) float64 {
	var logs, count float64
	for _, row := range rows {
		if row.FastestPeer != "" {
			logs += math.Log(row.Lead)
			count++
		}
	}
	if count == 0 {
		return 0
	}
	return math.Exp(logs / count)
}

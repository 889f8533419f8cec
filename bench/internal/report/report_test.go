package report

import (
	"math"
	"strings"
	"testing"
)

func TestLeadsAndDisagreements(t *testing.T) {
	table := Table{Name: "count", Programs: []string{"ctsearch", "close", "far"}}
	table.Add("word", []Cell{
		{Program: "ctsearch", Seconds: 1, Answers: []int{100, 50}},
		{Program: "close", Seconds: 9, Answers: []int{101, 50}},
		// The same total, from different answers.
		{Program: "far", Seconds: 8, Answers: []int{50, 100}},
	})
	table.Add("phrase", []Cell{{Program: "ctsearch", Seconds: 2}, {Program: "close", Seconds: 1}})
	table.Add("no peer", []Cell{{Program: "ctsearch", Seconds: 1}})

	if row := table.Rows[0]; row.Lead != 8 || row.FastestPeer != "far" || row.Cells[1].Disagrees || !row.Cells[2].Disagrees {
		t.Errorf("got %+v", row)
	}
	if math.Abs(table.Lead-2) > 1e-9 {
		t.Errorf("the mean of 8 and 0.5 is %v, want 2", table.Lead)
	}
	text := (&Report{Tables: []Table{table}}).Text()
	for _, want := range []string{"*8.00 s", "0.50x", "count, word: the answers of far differ from ctsearch's by 50.0%"} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in:\n%s", want, text)
		}
	}
}

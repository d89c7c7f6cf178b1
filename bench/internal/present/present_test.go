package present

import (
	"encoding/xml"
	"math"
	"strings"
	"testing"
)

func TestTable(t *testing.T) {
	table := NewTable("a|b", "time", "share")
	table.Add(Share(1, 8), Seconds(0.0012), Percent(0.25))
	table.Add(Seconds(0.25), Seconds(12.34), Percent(math.NaN()))
	want := "| a\\|b | time | share |\n|---|---|---|\n| 1 of 8 (12.50%) | 1.20 ms | 25.00% |\n| 250 ms | 12.3 s | - |\n"
	if got := table.String(); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestPlot(t *testing.T) {
	svg := SolvedAgainstTime([]Curve{{Name: "a < b", Seconds: []float64{0.1, 0, 0.1}, Cases: 4, Limit: 10}})
	if err := xml.Unmarshal([]byte(svg), new(struct{})); err != nil {
		t.Fatal(err)
	}
	// 0.1 s is halfway from 1 ms to 10 s, and the two cases there make one step.
	for _, want := range []string{`d="M64 344H64V263.0H382V101.0H700"`, "a &lt; b: 3 of 4"} {
		if !strings.Contains(svg, want) || strings.Contains(svg, "%!") {
			t.Errorf("want %s in\n%s", want, svg)
		}
	}
}

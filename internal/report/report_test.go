package report

import (
	"encoding/json"
	"encoding/xml"
	"errors"
	"html"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/anchorplan/anchorplan/internal/report/reporttest"
	"github.com/anchorplan/anchorplan/project"
)

// words returns what a reader sees of a page without JavaScript.
func words(page string) string {
	page = page[strings.Index(page, "<main>"):strings.Index(page, "</main>")]
	return html.UnescapeString(regexp.MustCompile(`<[^>]*>`).ReplaceAllString(page, ""))
}

func TestSummaryReadsWithoutScripts(t *testing.T) {
	p := reporttest.Pump()
	p.Warnings = []project.Warning{{Code: "lag", Message: "an elapsed lag counts as working time", Count: 1}}
	plan := reporttest.PlanFor(p, 1, 0)
	plan.Warnings = p.Warnings
	text := words(reporttest.Render(t, Options{}.WriteHTML, p, plan))
	reporttest.WantAll(t, text, "finishes by day 8.5, and 1 of 3 starts are guaranteed, if at most 1 task overruns", "Nominal finishday 7",
		"for 1 task 50% of the duration", "Not proven", "keep the order of work fixed")
	if n := strings.Count(text, "An elapsed lag"); n != 1 {
		t.Errorf("the warning appears %d times, want once", n)
	}
}

func TestProof(t *testing.T) {
	tests := []struct {
		change func(*project.Plan)
		want   string
	}{
		{func(*project.Plan) {}, "Time limit reached. A plan that finishes by day 8.5 may guarantee more."},
		{func(p *project.Plan) { p.Bound = 2 * project.One },
			"Time limit reached. No plan that finishes by day 8.5 guarantees more than 2 starts."},
		{func(p *project.Plan) {
			p.Status = project.Optimal
			p.DeadlineBound = p.Deadline
		},
			"No plan that finishes by day 8.5 guarantees more than 4 starts. No plan guarantees a finish before day 8.5."},
		{func(p *project.Plan) {
			p.Status = project.Optimal
			p.DeadlineBound = new(8 * project.One)
		},
			"No plan that finishes by day 8.5 guarantees more than 4 starts. No plan guarantees a finish before day 8."},
		{func(p *project.Plan) {
			p.Status = project.Optimal
			p.FixedSequence = true
		},
			"No plan with this order of work that finishes by day 8.5 guarantees more than 4 starts."},
		{func(p *project.Plan) {
			p.Status = project.Optimal
			p.Problem = project.Static
		},
			"No plan that guarantees every start guarantees a finish before day 4."},
		{func(p *project.Plan) {
			p.Problem = project.Adjustable
			p.Stopped = project.StopDone
		},
			"Heuristic ended. No plan guarantees a finish before day 4."},
	}
	for _, test := range tests {
		plan := reporttest.PlanFor(reporttest.Pump(), 1, 0)
		test.change(plan)
		if got := proof(reporttest.Must(newSchedule(reporttest.Pump(), plan))); got != test.want {
			t.Errorf("got  %s\nwant %s", got, test.want)
		}
	}
}

func embedded(t *testing.T, html string, into any) {
	t.Helper()
	_, text, _ := strings.Cut(html, `id="data">`)
	text, _, _ = strings.Cut(text, "</script>")
	if err := json.Unmarshal([]byte(text), into); err != nil {
		t.Fatal(err)
	}
}

func TestHandoversAreInTheProjectsUnits(t *testing.T) {
	p := reporttest.Pump()
	p.Tasks[0].Uses["crew"] = 3 * project.One / 2
	var data struct {
		Plans []struct{ Handovers [][][]any }
	}
	embedded(t, reporttest.Render(t, Options{}.WriteHTML, p, reporttest.PlanFor(p, 1, 0)), &data)
	want := [][][]any{{{-1.0, 0.0, "1.5"}, {0.0, 1.0, "1"}}}
	if diff := cmp.Diff(want, data.Plans[0].Handovers); diff != "" {
		t.Error(diff)
	}
}

func TestHandoversOfABusyResourceAreLeftOut(t *testing.T) {
	p := reporttest.Pump()
	p.Resources = append(p.Resources, project.Resource{ID: "hands", Capacity: project.One})
	for j := range handoverUsers + 1 {
		uses := map[string]project.Decimal{"hands": project.One}
		p.Tasks = append(p.Tasks, project.Task{ID: strconv.Itoa(j), Duration: project.One, Uses: uses})
	}
	lists := reporttest.Must(handovers(reporttest.Must(newSchedule(p, reporttest.PlanFor(p, 1, 0)))))
	if len(lists[0]) != 2 || lists[1] != nil {
		t.Errorf("%d and %d hand-overs, want 2 and none", len(lists[0]), len(lists[1]))
	}
}

// svgParts parses a chart, and returns its text and the names of its elements.
func svgParts(t *testing.T, svg string) (text string, elements []string) {
	t.Helper()
	var all strings.Builder
	for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			slices.Sort(elements)
			return all.String(), slices.Compact(elements)
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.CharData:
			all.Write(token)
		case xml.StartElement:
			elements = append(elements, token.Name.Local)
		}
	}
}

func TestTextStaysText(t *testing.T) {
	p := reporttest.MarkupProject()
	p.Tasks[1].Name = "bell\a"
	plan := reporttest.PlanFor(p, 1, 2)
	single := reporttest.Render(t, Options{}.WriteHTML, p, plan)
	frontier := reporttest.Render(t, Options{}.WriteFrontier, p, []*project.Plan{plan})
	for _, html := range []string{single, frontier} {
		if strings.Contains(html, "<img") || strings.Contains(html, "<!--") || strings.Count(html, "</script>") != 2 {
			t.Error("a name became markup")
		}
		var data struct{ Tasks []struct{ ID string } }
		embedded(t, html, &data)
		if data.Tasks[0].ID != reporttest.Markup {
			t.Errorf("the data holds the id %q", data.Tasks[0].ID)
		}
	}
	text, elements := svgParts(t, reporttest.Render(t, WriteSVG, p, plan))
	reporttest.WantAll(t, text, reporttest.Markup)
	if diff := cmp.Diff([]string{"desc", "g", "path", "pattern", "rect", "style", "svg", "text", "title", "tspan"}, elements); diff != "" {
		t.Error(diff)
	}
}

func TestChartHasDatesAndPins(t *testing.T) {
	p := reporttest.Pump()
	p.Calendar = &project.Calendar{Start: "2027-03-01"}
	svg := reporttest.Render(t, WriteSVG, p, reporttest.PlanFor(p, 1, 2))
	text, _ := svgParts(t, svg)
	reporttest.WantAll(t, text, "Guaranteed finish: Fri 12 Mar 2027, 12:00", "2 of 3 starts", "8 Mar",
		"B (Strip): starts Mon 8 Mar 2027, 13:00, guaranteed")
	if pins := strings.Count(svg, `class="pin"`) - 1; pins != 2 { // one is in the legend
		t.Errorf("%d pins, want 2", pins)
	}
}

func TestChartMarksMustAnchorTasks(t *testing.T) {
	p := reporttest.Pump()
	p.Tasks[0].MustAnchor = true
	plan := reporttest.PlanFor(p, 1, 0)
	plan.Assumptions.SoftDates = false
	if marks := strings.Count(reporttest.Render(t, WriteSVG, p, plan), `class="must"`) - 1; marks != 1 { // one is in the legend
		t.Errorf("%d marks, want 1", marks)
	}
}

func TestNoPlan(t *testing.T) {
	for status, want := range map[project.Status]string{project.Infeasible: "No plan exists", project.Unknown: "One may still exist"} {
		plan := &project.Plan{Status: status, Message: "the least deadline is 8"}
		reporttest.WantAll(t, reporttest.Render(t, Options{}.WriteHTML, reporttest.Pump(), plan), want, plan.Message)
		reporttest.WantAll(t, reporttest.Render(t, Options{}.WriteFrontier, reporttest.Pump(), []*project.Plan{plan}), want, plan.Message)
		text, _ := svgParts(t, reporttest.Render(t, WriteSVG, reporttest.Pump(), plan))
		reporttest.WantAll(t, text, want, plan.Message)
	}
	if (Options{}).WriteFrontier(io.Discard, reporttest.Pump(), nil) == nil {
		t.Error("a frontier without points was written")
	}
}

func TestPlanOfAnotherProjectIsRefused(t *testing.T) {
	for want, change := range map[string]func(*project.Plan){
		`task "Z"`:               func(p *project.Plan) { p.Tasks[0].ID = "Z" },
		"no start for task C":    func(p *project.Plan) { p.Tasks = p.Tasks[:2] },
		`arc "A" -> "Z"`:         func(p *project.Plan) { p.Sequence[0][1] = "Z" },
		"cycle":                  func(p *project.Plan) { p.Sequence[0] = [2]string{"C", "B"} },
		"overload resource crew": func(p *project.Plan) { p.Sequence = nil },
	} {
		plan := reporttest.PlanFor(reporttest.Pump(), 1, 0)
		change(plan)
		if err := (Options{}).WriteHTML(io.Discard, reporttest.Pump(), plan); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestWriteErrorsComeBack(t *testing.T) {
	plan := reporttest.PlanFor(reporttest.Pump(), 1, 0)
	for _, err := range []error{(Options{}).WriteHTML(fullDisk{}, reporttest.Pump(), plan), WriteSVG(fullDisk{}, reporttest.Pump(), plan)} {
		if !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("got %v", err)
		}
	}
}

func BenchmarkWriteHTML(b *testing.B) {
	for _, size := range []struct {
		name          string
		tasks, budget int
	}{
		{"tasks=2000/budget=3", 2000, 3}, {"tasks=4800/budget=3", 4800, 3},
		{"tasks=20000/budget=3", 20000, 3}, {"tasks=20000/budget=40", 20000, 40}, {"tasks=20000/budget=all", 20000, 20000},
	} {
		b.Run(size.name, func(b *testing.B) {
			p := reporttest.Generated(size.tasks, 8)
			plan := reporttest.PlanFor(p, size.budget, 4)
			var page string
			for b.Loop() {
				page = reporttest.Render(b, Options{}.WriteHTML, p, plan)
			}
			b.ReportMetric(float64(len(page))/1e6, "MB")
		})
	}
}

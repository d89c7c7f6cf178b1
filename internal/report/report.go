// Package report shows a plan to people: as one self-contained HTML page, as a
// Gantt chart in SVG, and as a page for the points of a frontier.
//
// The words and figures of a page are rendered here, so they read without
// JavaScript. The scripts under assets add the chart, the resource loads and
// the what-if, from data embedded in the page.
package report

import (
	"bufio"
	"cmp"
	"embed"
	"errors"
	"html/template"
	"io"
	"io/fs"
	"strings"

	"github.com/anchorplan/anchorplan/internal/simulate"
	"github.com/anchorplan/anchorplan/project"
)

//go:embed assets
var assets embed.FS

// A page is what the templates see.
type page struct {
	Title string
	// Failure explains why there is no plan. If it is set, Plans is empty.
	Failure  *failure
	Warnings []warningView
	Risks    []riskRow
	Plans    []planView
	// Frontier is nil on the page of a single plan.
	Frontier *frontierView

	Style  template.CSS
	Script template.JS
	Data   template.JS
}

// A planView holds the words for one plan.
type planView struct {
	Summary summary
	Odds    oddsView
	Curve   curveView
	// Tornado, Comparison and Promises are nil where the plan has none.
	Tornado    *tornadoView
	Comparison *comparisonView
	Promises   *promisesView
	Critical   criticalView
	Why        why
}

// Options steer a page. The zero value is the default.
type Options struct {
	// Runs says how the overruns behind its probabilities are drawn.
	Runs simulate.Options
	// Late holds the overruns with which its what-if opens, by task ID.
	Late map[string]project.Decimal
}

// WriteHTML writes the report of a plan for p, the project as read. The page
// loads nothing from elsewhere. A plan without tasks gives a page that says why.
func (o Options) WriteHTML(w io.Writer, p *project.Project, plan *project.Plan) error {
	pg, _, err := o.newPage(p, []*project.Plan{plan})
	if err != nil {
		return err
	}
	return pg.write(w)
}

// WriteFrontier writes a page that plots anchored starts against deadline, and
// holds the report of each point, without a tornado. The plans share their assumptions.
func (o Options) WriteFrontier(w io.Writer, p *project.Project, plans []*project.Plan) error {
	if len(plans) == 0 {
		return errors.New("the frontier has no points")
	}
	pg, schedules, err := o.newPage(p, plans)
	if err != nil {
		return err
	}
	if len(schedules) > 0 {
		pg.Frontier = newFrontierView(schedules, len(plans)-len(schedules))
	}
	return pg.write(w)
}

// newPage also returns the schedule of each plan that has tasks.
func (o Options) newPage(p *project.Project, plans []*project.Plan) (*page, []*schedule, error) {
	pg := &page{Title: title(p, plans[0])}
	var schedules []*schedule
	for _, plan := range plans {
		if !plan.Found() {
			continue
		}
		s, err := newSchedule(p, plan)
		if err != nil {
			return nil, nil, err
		}
		if err := s.simulate(o.Runs, len(plans)); err != nil {
			return nil, nil, err
		}
		view, err := newPlanView(s)
		if err != nil {
			return nil, nil, err
		}
		schedules = append(schedules, s)
		pg.Plans = append(pg.Plans, view)
	}
	if len(schedules) == 0 {
		if resolved, err := p.Resolve(plans[0].Assumptions); err == nil {
			p = resolved // without the warnings that the assumptions settle
		}
		pg.Failure = newFailure(plans[0])
		pg.Warnings = warningViews(plans[0].Warnings, p.Warnings)
		return pg, nil, nil
	}
	pg.Warnings = warningViews(plans[0].Warnings, schedules[0].Project.Warnings)
	pg.Risks = riskRows(schedules[0])
	data, err := scriptData(p, schedules, o.Late)
	// The JSON encoder escapes "<", so no text in the data can end the script.
	pg.Data = template.JS(data)
	return pg, schedules, err
}

func newPlanView(s *schedule) (planView, error) {
	why, err := explain(s)
	return planView{
		Summary: summarize(s), Odds: newOddsView(s), Curve: newCurveView(s), Tornado: newTornadoView(s),
		Comparison: newComparisonView(s), Promises: newPromisesView(s), Critical: newCriticalView(s), Why: why,
	}, err
}

func title(p *project.Project, plan *project.Plan) string {
	return cmp.Or(plan.Project, p.Name, "Project plan")
}

func (pg *page) write(w io.Writer) error {
	templates, err := template.ParseFS(assets, "assets/*.html")
	if err != nil {
		return err
	}
	style, styleErr := concatenate("assets/*.css")
	script, scriptErr := concatenate("assets/*.js")
	if err := errors.Join(styleErr, scriptErr); err != nil {
		return err
	}
	pg.Style = template.CSS(style)
	pg.Script = template.JS(script)
	out := bufio.NewWriter(w)
	if err := templates.ExecuteTemplate(out, "page.html", pg); err != nil {
		return err
	}
	return out.Flush()
}

// concatenate joins the assets that match a pattern, in order of name.
func concatenate(pattern string) (string, error) {
	names, err := fs.Glob(assets, pattern)
	if err != nil {
		return "", err
	}
	var all strings.Builder
	for _, name := range names {
		text, err := assets.ReadFile(name)
		if err != nil {
			return "", err
		}
		all.Write(text)
	}
	return all.String(), nil
}

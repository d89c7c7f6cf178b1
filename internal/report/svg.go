package report

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/anchorplan/anchorplan/project"
)

// The layout of the chart, in pixels.
const (
	svgWidth   = 960
	svgMargin  = 20
	svgLetters = 48 // the longest label of a task
	svgRight   = svgWidth - 30
	svgTop     = 122 // where the first row begins
	svgRow     = 19
	svgFoot    = 56
	tickGap    = 62 // the least distance between two ticks
	leastBand  = 2  // the narrowest shading of days off
)

// WriteSVG writes the Gantt chart of a plan for p, the project as read. The
// chart has its own white background, so it reads on a page of any colour.
func WriteSVG(w io.Writer, p *project.Project, plan *project.Plan) error {
	style, err := assets.ReadFile("assets/svg/chart.css")
	if err != nil {
		return err
	}
	d := &drawing{Writer: bufio.NewWriter(w)}
	if !plan.Found() {
		f := newFailure(plan)
		d.open(string(style), title(p, plan), f.Headline, 100)
		d.text("", svgMargin, 78, shorten(f.Message, 150))
		return d.close()
	}
	d.schedule, err = newSchedule(p, plan)
	if err != nil {
		return err
	}
	sum := summarize(d.schedule)
	bottom := svgTop + svgRow*len(d.bars)
	lead := fmt.Sprintf("Finishes %s, and %d of %d starts are guaranteed, %s.", sum.Finish, sum.Anchored, sum.Tasks, sum.Condition)
	d.open(string(style), title(p, plan), lead, bottom+svgFoot)
	for j := range d.bars {
		name, id := d.label(j)
		d.left = max(d.left, 70, float64(svgMargin+20+6*width(name+id)))
	}
	d.legend()
	d.grid(float64(bottom))
	for row, j := range d.byStart() {
		d.task(j, float64(svgTop+svgRow*row))
	}
	if status := d.statusTime(); status > 0 {
		fmt.Fprintf(d, `<path class="status" d="M%.1f %dV%d"/>`, d.x(status), svgTop, bottom+svgFoot-6)
		d.text("note end", d.x(status)-5, float64(bottom+svgFoot-7), "Status date")
	}
	if slices.ContainsFunc(d.Order, d.mustAnchor) {
		d.must(svgMargin+4, float64(bottom+23))
		d.text("note", svgMargin+16, float64(bottom+36), "Must be guaranteed")
	}
	d.finishLine("nominal", d.nominal, float64(bottom+18), "Nominal finish: "+sum.Nominal.Text)
	d.finishLine("guaranteed", d.guaranteed, float64(bottom+36), "Guaranteed finish: "+sum.Guaranteed.Text)
	return d.close()
}

// A drawing is a chart being written. The writer keeps its first error for close.
type drawing struct {
	*bufio.Writer
	*schedule
	left float64 // where time 0 is
}

func (d *drawing) open(style, heading, lead string, height int) {
	fmt.Fprintf(d, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" role="img">`+"\n",
		svgWidth, height)
	fmt.Fprintf(d, "<title>%s</title>\n<desc>%s</desc>\n<style>\n%s</style>\n", escape(heading), escape(lead), style)
	fmt.Fprint(d, `<pattern id="hatch" width="4" height="4" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">`)
	fmt.Fprint(d, `<path d="M1 0v4"/></pattern>`+"\n")
	fmt.Fprintf(d, `<rect class="card" x="0.5" y="0.5" width="%d" height="%d" rx="8"/>`+"\n", svgWidth-1, height-1)
	d.text("heading", svgMargin, 34, shorten(heading, 80))
	d.text("lead", svgMargin, 56, lead)
}

func (d *drawing) close() error {
	fmt.Fprint(d, "</svg>\n")
	return d.Flush()
}

func (d *drawing) x(t int64) float64 {
	return d.left + (svgRight-d.left)*float64(t)/float64(max(d.guaranteed, 1))
}

func (d *drawing) legend() {
	const y = 71
	d.bar(true, false, svgMargin+4, svgMargin+28, y)
	d.text("note", svgMargin+34, y+13, "Guaranteed start")
	d.bar(false, false, 176, 200, y)
	d.text("note", 206, y+13, "Start can slip")
	d.slip(312, 336, y)
	d.text("note", 343, y+13, "How far it can slip")
	d.rect("buffer", 476, 500, y+5, 8)
	d.text("note", 506, y+13, "Buffer")
	d.rect("reach", 570, 594, y+5, 8)
	d.text("note", 600, y+13, "Worst-case finish")
	x := 712.0
	if d.schedule.open < len(d.bars) {
		d.rect("done", x, x+24, y+4, 10)
		d.text("note", x+30, y+13, "Finished")
		x += 94
	}
	if len(d.daysOff()) > 0 {
		d.rect("off", x, x+24, y+1, 16)
		d.text("note", x+30, y+13, "Project's days off")
	}
}

// daysOff returns the days off that are wide enough to draw.
func (d *drawing) daysOff() [][2]exact {
	return slices.DeleteFunc(d.clock.daysOff(d.guaranteed), func(off [2]exact) bool {
		return d.x(int64(off[1]))-d.x(int64(off[0])) < leastBand
	})
}

func (d *drawing) grid(bottom float64) {
	for y := float64(svgTop); y < bottom; y += 2 * svgRow {
		d.rect("stripe", svgMargin-6, svgWidth-svgMargin+6, y, svgRow)
	}
	for _, off := range d.daysOff() {
		d.rect("off", d.x(int64(off[0])), d.x(int64(off[1])), svgTop, bottom-svgTop)
	}
	if d.clock.axis == nil && d.clock.unit != "" {
		d.text("note end", d.left-16, svgTop-7, shorten(d.clock.unit, 20))
	}
	free := 0.0
	for _, t := range d.clock.ticks(0, max(d.guaranteed, 1), 12) {
		if x := d.x(int64(t.At)); x >= free {
			fmt.Fprintf(d, `<path class="grid" d="M%.1f %dV%g"/>`, x, svgTop-17, bottom)
			free = x + min(tickGap, float64(7*len(t.Label)+4))
			if free < svgWidth {
				d.text("note", x+3, svgTop-7, t.Label)
			}
		}
	}
}

func (d *drawing) task(j int, y float64) {
	b := d.bars[j]
	fmt.Fprintf(d, "<g><title>%s</title>", escape(d.Project.Tasks[j].Label()+": "+d.startNote(j)))
	defer fmt.Fprint(d, "</g>\n")
	name, id := d.label(j)
	fmt.Fprintf(d, `<text x="%d" y="%g">%s <tspan class="note">%s</tspan></text>`, svgMargin, y+13.5, escape(name), escape(id))
	if b.done {
		if from, to, shown := d.actualSpan(j); shown {
			d.rect("done", d.x(from), max(d.x(to), d.x(from)+2), y+4, 10)
		} else {
			d.text("note", d.left+4, y+13.5, d.actualText(j))
		}
		return
	}
	if b.ready < b.start {
		d.rect("buffer", d.x(b.ready), d.x(b.start), y+5, 8)
	}
	if b.finish < b.worstFinish {
		d.rect("reach", d.x(b.finish), d.x(b.worstFinish), y+5, 8)
	}
	d.bar(b.anchored(), b.start == b.finish, d.x(b.start), d.x(b.finish), y)
	if !b.anchored() {
		d.slip(d.x(b.start), d.x(b.worstStart), y+7)
	}
	if d.mustAnchor(j) {
		d.must(d.x(b.start), y)
	}
}

// must marks the pin of a start that had to be guaranteed.
func (d *drawing) must(x, y float64) {
	fmt.Fprintf(d, `<path class="must" d="M%.1f %gh12l-4.8 7v10.5h-2.4v-10.5z"/>`, x-6, y)
}

// startNote words what the plan says of the start of task j.
func (d *drawing) startNote(j int) string {
	b := d.bars[j]
	if b.done {
		return d.actualText(j)
	}
	text := "starts " + d.startText(j, b.start, b.finish, d.dates.Start[j])
	if b.anchored() {
		return text + ", guaranteed"
	}
	return text + ", in the worst case " + d.startText(j, b.worstStart, b.worstFinish, d.worstDates.Start[j])
}

// label returns the two parts of a task's label, cut to fit together.
func (d *drawing) label(j int) (name, id string) {
	t := d.name(j)
	if t.Name == "" {
		return shorten(t.Bare(), svgLetters), ""
	}
	id = shorten(t.ID, svgLetters/3)
	return shorten(t.Name, svgLetters-width(id)), id
}

// bar draws a task in the row at y. A guaranteed start has a pin as well as its own colour.
func (d *drawing) bar(anchored, milestone bool, from, to, y float64) {
	class := "free"
	if anchored {
		class = "anchored"
	}
	if milestone {
		fmt.Fprintf(d, `<path class="%s" d="M%.1f %gl5 5-5 5-5-5z"/>`, class, from, y+4)
	} else {
		d.rect(class, from, max(to, from+1), y+4, 10)
	}
	if anchored {
		fmt.Fprintf(d, `<path class="pin" d="M%.1f %gh8l-3.2 5v11.5h-1.6v-11.5z"/>`, from-4, y+0.5)
	}
}

func (d *drawing) slip(from, to, y float64) {
	fmt.Fprintf(d, `<path class="slip" d="M%.1f %gH%.1fm0-3v6"/>`, from, y+9, to)
}

func (d *drawing) finishLine(class string, t int64, y float64, label string) {
	fmt.Fprintf(d, `<path class="%s" d="M%.1f %dV%g"/>`, class, d.x(t), svgTop, y+3)
	d.text("end "+class+"-label", d.x(t)-6, y, label)
}

func (d *drawing) rect(class string, from, to, y, height float64) {
	fmt.Fprintf(d, `<rect class="%s" x="%.1f" y="%g" width="%.1f" height="%g"/>`, class, from, y, to-from, height)
}

func (d *drawing) text(class string, x, y float64, text string) {
	fmt.Fprintf(d, `<text class="%s" x="%.1f" y="%g">%s</text>`+"\n", class, x, y, escape(text))
}

// escape makes text safe as XML content, and replaces what XML cannot hold.
func escape(text string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(text)) // a Builder does not fail
	return out.String()
}

// shorten cuts text to about the width of most Latin letters.
func shorten(text string, most int) string {
	if width(text) <= most {
		return text
	}
	used := 0.0
	for at, r := range text {
		used += runeWidth(r)
		if used > float64(most-1) {
			return strings.TrimSpace(text[:at]) + "…"
		}
	}
	return text
}

func width(text string) int {
	total := 0.0
	for _, r := range text {
		total += runeWidth(r)
	}
	return int(total)
}

// runeWidth estimates a width, in average lower-case letters. An image cannot
// measure the font that it will be given.
func runeWidth(r rune) float64 {
	switch {
	case r >= 0x2E80: // East Asian scripts and pictographs
		return 2
	case unicode.IsUpper(r):
		return 1.35
	}
	return 1
}

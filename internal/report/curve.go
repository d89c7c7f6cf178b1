package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/anchorplan/anchorplan/internal/simulate"
	"github.com/anchorplan/anchorplan/project"
)

const (
	// curveSteps is the number of shares at which an S-curve is drawn.
	curveSteps = 200
	mostBins   = 32
	// tallestBin is how many times taller than the next a bin is drawn at most. Buffers make many runs end at one time.
	tallestBin = 2
	// binsHeight is the part of the plot's height that the histogram takes, in percent.
	binsHeight = 70
)

// A curveView plots when the runs end: a histogram of the leading ones, and an S-curve for each
// model. Positions are percentages of the plot's size, from its top left corner.
type curveView struct {
	Bins           []bin
	Curves         []curve
	XTicks, YTicks []plotTick
	Dated          bool
	// Points mark percentiles on the first curve, and Lines the dates that lie within the plot.
	Points, Lines []plotMark
	// Beyond is the share of the leading runs that end past the right edge, or empty.
	Beyond string
}

type bin struct {
	X, Y, Width, Height float64
	Share, Until        string
	// Cut says that it is drawn too short.
	Cut bool
}

// Right returns the position of its right edge.
func (b bin) Right() float64 { return b.X + b.Width }

type curve struct{ Title, Path string }

type plotMark struct {
	Name, Class string
	X, Y        float64
}

// A window is the stretch of time that a plot shows.
type window struct{ left, right int64 }

func (w window) x(t int64) float64 { return percent(t-w.left, w.right-w.left) }

func newCurveView(s *schedule) curveView {
	lead := s.outlook.Lead
	first, last := finishRange(s.models(), s.guaranteed)
	width := binWidth(lead.Finishes, last-first)
	// A bin holds the runs that end at its right edge. One more on either side leaves room for labels.
	w := window{first - 2*width, first + ((last-first+width-1)/width+1)*width}
	if file := s.outlook.FileFinish; file != nil && first-file.Time <= (w.right-w.left)/2 {
		w.left -= max(0, first-file.Time) / width * width
	}

	v := curveView{Bins: bins(s, w, width), XTicks: s.clock.plotTicks(w), Dated: s.Axis != nil}
	for _, r := range s.models() {
		v.Curves = append(v.Curves, curve{s.modelTitle(r), curvePath(r, w)})
	}
	for share := 0; share <= 100; share += 20 {
		v.YTicks = append(v.YTicks, plotTick{float64(100 - share), fmt.Sprint(share, "%")})
	}
	for _, level := range []int{50, 80} {
		finish := lead.Percentile(float64(level) / 100)
		v.Points = append(v.Points, plotMark{Name: fmt.Sprint("P", level), X: w.x(finish), Y: float64(100 - level)})
	}
	addLine := func(name, class string, at *simulate.Mark) {
		if at != nil && w.left <= at.Time && at.Time <= w.right {
			v.Lines = append(v.Lines, plotMark{Name: name, Class: class, X: w.x(at.Time)})
		}
	}
	addLine("Guaranteed finish", "guaranteed", &simulate.Mark{Time: s.guaranteed})
	addLine("The file's finish", "file", s.outlook.FileFinish)
	addLine("Date asked about", "by", s.outlook.By)
	if beyond := 1 - lead.By(w.right); beyond > 0 {
		v.Beyond = simulate.Percent(beyond)
	}
	return v
}

// finishRange returns the finishes that a plot must show. It holds the guaranteed one and each P80. So
// that a long tail does not flatten the rest, it goes on for at most as far again, and not past P99.
func finishRange(models []*simulate.Result, guaranteed int64) (first, last int64) {
	first = guaranteed
	body, tail := guaranteed, guaranteed
	for _, r := range models {
		first = min(first, r.Finishes[0])
		body = max(body, r.Percentile(0.8))
		tail = max(tail, r.Percentile(0.99))
	}
	if body == first {
		return first, tail
	}
	return first, min(tail, body+(body-first))
}

// binWidth divides a span into bins. Where the finishes lie on a grid, such as whole days, a bin is a
// multiple of its step, or some bins would hold more of the grid's points than others.
func binWidth(finishes []int64, span int64) int64 {
	if span == 0 {
		return int64(project.One)
	}
	var step int64
	for _, finish := range finishes {
		for rest := finish - finishes[0]; rest > 0; {
			step, rest = rest, step%rest
		}
	}
	least := (span + mostBins - 1) / mostBins
	if step == 0 || step > span/4 {
		return least
	}
	return (least + step - 1) / step * step
}

// bins returns the histogram of the leading runs, without its empty bins.
func bins(s *schedule, w window, width int64) (list []bin) {
	r := s.outlook.Lead
	var shares []float64
	for from := w.left; from < w.right; from += width {
		shares = append(shares, r.By(from+width)-r.By(from))
	}
	sorted := slices.Sorted(slices.Values(shares))
	top := sorted[len(sorted)-1]
	if next := sorted[len(sorted)-2]; next > 0 {
		top = min(top, tallestBin*next)
	}
	for k, share := range shares {
		if share == 0 {
			continue
		}
		from := w.left + int64(k)*width
		height := math.Ceil(10*binsHeight*min(share/top, 1)) / 10
		list = append(list, bin{
			X: w.x(from), Y: 100 - height, Width: percent(width, w.right-w.left), Height: height,
			Share: simulate.Percent(share), Until: s.simulatedText(from + width), Cut: share > top,
		})
	}
	return list
}

// curvePath draws the share of the runs that have ended against time, in a box of 100 by 100.
func curvePath(r *simulate.Result, w window) string {
	shares := make([]float64, curveSteps)
	for k := range shares {
		shares[k] = float64(k+1) / curveSteps
	}
	path := "M0 100"
	for _, finish := range slices.Compact(r.Percentiles(shares...)) {
		if finish <= w.right {
			path += fmt.Sprintf("H%.2fV%.2f", w.x(finish), 100-100*r.By(finish))
		}
	}
	return path + "H100"
}

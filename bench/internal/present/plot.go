package present

import (
	"fmt"
	"html"
	"math"
	"slices"
	"strings"
)

// A Curve is one line of the solved-against-time plot.
type Curve struct {
	Name string
	// Seconds holds the time of each case that was proven, out of Cases.
	Seconds []float64
	Cases   int
	// Limit is the time at which the line ends.
	Limit float64
}

// The plot's frame, in pixels, and its first time, as a power of ten.
const (
	width, height            = 720, 400
	left, right, top, bottom = 64, 700, 20, 344
	firstDecade              = -3
)

// The picture brings its own background, so that it reads on any page.
const plotStyle = `<style>
text{font:13px sans-serif;fill:#1f2328}.page{fill:#fff}.grid{stroke:#d8dee4}path{fill:none;stroke-width:2}
.c0{stroke:#0072b2}.c1{stroke:#d55e00;stroke-dasharray:8 3}.c2{stroke:#009e73;stroke-dasharray:2 3}
@media (prefers-color-scheme:dark){text{fill:#e6edf3}.page{fill:#0d1117}.grid{stroke:#30363d}.c0{stroke:#56b4e9}.c1{stroke:#e69f00}}
</style>
`

// SolvedAgainstTime returns an SVG of the share of cases proven by each time, on
// a logarithmic axis.
func SolvedAgainstTime(curves []Curve) string {
	last := 1.0
	for _, c := range curves {
		last = max(last, c.Limit)
	}
	x := func(seconds float64) float64 {
		return left + (right-left)*max(0, math.Log10(min(seconds, last))-firstDecade)/(math.Log10(last)-firstDecade)
	}
	y := func(share float64) float64 { return bottom - (bottom-top)*share }

	var svg strings.Builder
	put := func(format string, args ...any) { fmt.Fprintf(&svg, format+"\n", args...) }
	put(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" role="img">`, width, height)
	put(`<title>Share of cases proven optimal against time</title>%s<rect class="page" width="%d" height="%d" rx="6"/>`,
		plotStyle, width, height)
	for percent := 0; percent <= 100; percent += 20 {
		at := y(float64(percent) / 100)
		put(`<path class="grid" d="M%d %.1fH%d"/><text x="%d" y="%.1f" text-anchor="end">%d%%</text>`, left, at, right, left-8, at+4, percent)
	}
	for decade := firstDecade; math.Pow10(decade) <= last; decade++ {
		seconds := math.Pow10(decade)
		put(`<path class="grid" d="M%.1f %dV%d"/><text x="%[1]f" y="%[4]d" text-anchor="middle">%[5]g</text>`,
			x(seconds), top, bottom, bottom+20, seconds)
	}
	put(`<text x="%d" y="%d" text-anchor="middle">seconds for each case</text>`, (left+right)/2, height-12)
	put(`<text transform="translate(16 %d) rotate(-90)" text-anchor="middle">proven optimal</text>`, (top+bottom)/2)
	for k, c := range curves {
		legend := bottom - 20*(len(curves)-k)
		put(`<path class="c%d" d="%s"/>`, k%3, c.steps(x, y))
		put(`<path class="c%d" d="M%d %dh32"/><text x="%d" y="%d">%s: %d of %d</text>`,
			k%3, right-300, legend, right-260, legend+4, html.EscapeString(c.Name), len(c.Seconds), c.Cases)
	}
	put("</svg>")
	return svg.String()
}

// steps returns the path of the curve, with at most one step for each pixel.
func (c Curve) steps(x, y func(float64) float64) string {
	var path strings.Builder
	fmt.Fprintf(&path, "M%d %d", left, bottom)
	times := slices.Sorted(slices.Values(c.Seconds))
	for k, seconds := range times {
		if at := math.Round(x(seconds)); k+1 == len(times) || math.Round(x(times[k+1])) > at {
			fmt.Fprintf(&path, "H%.0fV%.1f", at, y(float64(k+1)/float64(c.Cases)))
		}
	}
	fmt.Fprintf(&path, "H%.0f", x(c.Limit))
	return path.String()
}

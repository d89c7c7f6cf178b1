package lab

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/project"
)

// An Instance is a file of PSPLIB: j3013_5 has 30 tasks, class 13 and number 5.
type Instance struct{ Tasks, Class, Number int }

var instanceName = regexp.MustCompile(`^j(30|60|90|120)(\d\d?)_(\d\d?)$`)

// ParseInstance reads a PSPLIB name.
func ParseInstance(name string) (i Instance, ok bool) {
	parts := instanceName.FindStringSubmatch(name)
	if parts == nil {
		return i, false
	}
	i.Tasks, _ = strconv.Atoi(parts[1])
	i.Class, _ = strconv.Atoi(parts[2])
	i.Number, _ = strconv.Atoi(parts[3])
	return i, true
}

func (i Instance) String() string { return fmt.Sprintf("j%d%d_%d", i.Tasks, i.Class, i.Number) }

// Parameters returns the network complexity, resource factor and resource
// strength of the class.
func (i Instance) Parameters() (nc, rf, rs float64) {
	strengths := []float64{0.2, 0.5, 0.7, 1}
	if i.Tasks == 120 {
		strengths = []float64{0.1, 0.2, 0.3, 0.4, 0.5}
	}
	k := i.Class - 1
	n := len(strengths)
	return []float64{1.5, 1.8, 2.1}[k/n/4], float64(k/n%4+1) / 4, strengths[k%n]
}

// EasyClasses returns the classes with RF at most 0.5 and RS 1, for up to 90 tasks.
func EasyClasses() []int { return []int{4, 8, 20, 24, 36, 40} }

// HardClasses returns the classes on which workers are compared.
func HardClasses() []int { return []int{9, 13, 25, 29, 45} }

// Read reads an instance by name. PSPLIB's sets are folders in psplib, and
// Patterson's set is in rcp/patterson beside it.
func Read(psplib, name string) (*project.Project, error) {
	path := filepath.Join(psplib, "..", "rcp", "patterson", name+".rcp")
	if i, ok := ParseInstance(name); ok {
		path = filepath.Join(psplib, fmt.Sprint("j", i.Tasks), name+".sm")
	}
	return anchorplan.ReadFile(path, project.ReadOptions{})
}

// Numbers is a flag that lists whole numbers, as in "1-3,7". Empty means all.
type Numbers []int

// Set reads the list.
func (n *Numbers) Set(text string) error {
	const largest = 1000
	*n = nil
	for part := range strings.SplitSeq(text, ",") {
		from, to, isRange := strings.Cut(part, "-")
		if !isRange {
			to = from
		}
		first, _ := strconv.Atoi(from)
		last, _ := strconv.Atoi(to)
		if first < 1 || last < first || last > largest {
			return fmt.Errorf("%q is not a number or a range such as 1-3", part)
		}
		for k := first; k <= last; k++ {
			*n = append(*n, k)
		}
	}
	return nil
}

func (n *Numbers) String() string {
	return strings.Trim(strings.ReplaceAll(fmt.Sprint(*n), " ", ", "), "[]")
}

// Has reports whether the list takes in k.
func (n Numbers) Has(k int) bool { return len(n) == 0 || slices.Contains(n, k) }

// Instances lists the PSPLIB instances of one size with the given classes and numbers.
func Instances(tasks int, classes, numbers Numbers) []Instance {
	count := 48
	if tasks == 120 {
		count = 60
	}
	var list []Instance
	for class := 1; class <= count; class++ {
		for number := 1; number <= 10; number++ {
			if classes.Has(class) && numbers.Has(number) {
				list = append(list, Instance{tasks, class, number})
			}
		}
	}
	return list
}

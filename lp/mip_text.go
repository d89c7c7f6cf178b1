package lp

import (
	"bufio"
	"fmt"
	"io"

	"github.com/anchorplan/anchorplan/project"
)

const (
	entriesPerLine = 4       // keeps a line of an LP file under 255 characters
	entriesPerPass = 1 << 20 // the entries that WriteMPS holds at a time
)

// A text is a buffered writer that does no more work after its first error.
type text struct {
	w   *bufio.Writer
	err error
}

func (t *text) printf(format string, args ...any) {
	if t.err == nil {
		_, t.err = fmt.Fprintf(t.w, format, args...)
	}
}

// writeLegend says, in comments, what the program is and what its numbers stand for.
func (m *MIP) writeLegend(t *text, mark string) {
	t.printf("%s anchorplan: the %s problem of %+.20q with budget %d\n", mark, m.problem, m.p.Name, m.budget)
	for j := range m.p.Tasks {
		t.printf("%s task %d is %+.40q\n", mark, j+1, m.p.Tasks[j].ID)
	}
	for _, net := range m.networks {
		t.printf("%s resource %d is %+.40q\n", mark, net.resource+1, m.p.Resources[net.resource].ID)
	}
}

// WriteLP writes the program in CPLEX LP format. The objective is the anchored
// weight, or the worst-case makespan in the project's unit.
func (m *MIP) WriteLP(w io.Writer) error {
	t := &text{w: bufio.NewWriter(w)}
	m.writeLegend(t, `\`)
	if m.problem == project.Anchor {
		t.printf("Maximize\n")
	} else {
		t.printf("Minimize\n")
	}
	m.writeSum(t, named("objective"), m.objective())
	t.printf("\nSubject To\n")
	signs := map[sense]string{atLeast: ">=", atMost: "<=", exactly: "="}
	m.rows(func(label name, s sense, side project.Decimal, entries ...entry) {
		m.writeSum(t, label, entries)
		t.printf(" %s %v\n", signs[s], side)
	})
	heading := "Binaries\n"
	for _, col := range m.columns {
		if col.binary {
			t.printf("%s %v\n", heading, col.name)
			heading = ""
		}
	}
	t.printf("End\n")
	return t.w.Flush()
}

func (m *MIP) writeSum(t *text, label name, entries []entry) {
	t.printf(" %v:", label)
	for k, e := range entries {
		if k > 0 && k%entriesPerLine == 0 {
			t.printf("\n ")
		}
		sign, size := "+", e.factor
		if size < 0 {
			sign, size = "-", -size
		}
		if size == project.One {
			t.printf(" %s %v", sign, m.columns[e.column].name)
		} else {
			t.printf(" %s %v %v", sign, size, m.columns[e.column].name)
		}
	}
}

// WriteMPS writes the program in free MPS format. Readers disagree on how that
// format says "maximise", so the anchor problem minimises the negated anchored
// weight. The other problems have the objective of [MIP.WriteLP].
func (m *MIP) WriteMPS(w io.Writer) error {
	t := &text{w: bufio.NewWriter(w)}
	m.writeLegend(t, "*")
	if m.problem == project.Anchor {
		t.printf("* the objective is minimised: it is minus the anchored weight\n")
	}
	t.printf("NAME %s FREE\nROWS\n N objective\n", m.problem)
	heights := make([]int, len(m.columns))
	m.rows(func(label name, s sense, _ project.Decimal, entries ...entry) {
		t.printf(" %s %v\n", s, label)
		for _, e := range entries {
			heights[e.column]++
		}
	})
	t.printf("COLUMNS\n")
	for from, to := 0, 0; from < len(heights) && t.err == nil; from = to {
		for held := 0; to < len(heights) && held < entriesPerPass; to++ {
			held += heights[to]
		}
		m.writeColumns(t, from, heights[from:to])
	}
	t.printf("RHS\n")
	m.rows(func(label name, _ sense, side project.Decimal, _ ...entry) {
		if side != 0 {
			t.printf(" rhs %v %v\n", label, side)
		}
	})
	t.printf("BOUNDS\n")
	for _, col := range m.columns {
		if col.binary {
			t.printf(" BV bound %v\n", col.name)
		}
	}
	t.printf("ENDATA\n")
	return t.w.Flush()
}

// writeColumns transposes and writes the columns that begin at first and have
// the given numbers of entries.
func (m *MIP) writeColumns(t *text, first int, heights []int) {
	type cell struct {
		row    name
		factor project.Decimal
	}
	cells := make([][]cell, len(heights))
	collect := func(label name, _ sense, _ project.Decimal, entries ...entry) {
		for _, e := range entries {
			if k := e.column - first; k >= 0 && k < len(cells) {
				if cells[k] == nil {
					cells[k] = make([]cell, 0, heights[k]+1)
				}
				cells[k] = append(cells[k], cell{label, e.factor})
			}
		}
	}
	for _, e := range m.objective() {
		if m.problem == project.Anchor {
			e.factor = -e.factor
		}
		collect(named("objective"), "", 0, e)
	}
	m.rows(collect)
	for k, list := range cells {
		col := m.columns[first+k]
		if col.binary {
			t.printf(" marker 'MARKER' 'INTORG'\n")
		}
		for _, c := range list {
			t.printf(" %v %v %v\n", col.name, c.row, c.factor)
		}
		if col.binary {
			t.printf(" marker 'MARKER' 'INTEND'\n")
		}
	}
}

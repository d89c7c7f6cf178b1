package lp

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/mat"
	gonumlp "gonum.org/v1/gonum/optimize/convex/lp"
)

const (
	simplexTolerance = 1e-11
	// pivotsPerRow caps the pivots of one call, which ends any cycling.
	pivotsPerRow = 20
)

var errPivots = errors.New("too many pivots")

// A rationedMatrix panics once it has been read too often. gonum reads a column
// for each pivot and offers no other way to stop it.
type rationedMatrix struct {
	rows, columns int
	data          []float64
	reads, limit  int
}

func (a *rationedMatrix) Dims() (rows, columns int) { return a.rows, a.columns }
func (a *rationedMatrix) T() mat.Matrix             { return mat.Transpose{Matrix: a} }

func (a *rationedMatrix) At(i, j int) float64 {
	a.reads++
	if a.reads > a.limit {
		panic(errPivots)
	}
	return a.data[i*a.columns+j]
}

// simplex minimises cost·x subject to a·x = b and x ≥ 0, from a feasible basis.
// The matrix is in row-major order. A panic in gonum comes back as an error.
func simplex(cost, a, b []float64, basis []int, work *meter) (x []float64, err error) {
	rows := len(b)
	setup := 3 * len(a) // gonum checks the matrix, then copies it
	matrix := &rationedMatrix{rows: rows, columns: len(cost), data: a, limit: setup + pivotsPerRow*rows*rows}
	defer func() {
		work.spend(10*len(a) + 1500*max(rows, matrix.reads-len(a)-len(cost)))
		if cause := recover(); cause != nil {
			x, err = nil, fmt.Errorf("simplex: %v", cause)
		}
	}()
	_, x, err = gonumlp.Simplex(cost, matrix, b, simplexTolerance, basis)
	return x, err
}

// Package lp holds the linear programs of anchorplan.
//
// [MakespanBound] and [AnchorBound] solve relaxations with gonum's simplex. The
// simplex only proposes multipliers. Each bound is then derived from them in
// exact integers, so a numerical fault can weaken a bound but not falsify it.
//
// [NewMIP] states a whole problem as a compact mixed-integer program, in text
// that other solvers read.
//
// The proofs are in docs/lp.md.
//
// The fields Weights and Capacity of [Bound] serve only the solver's own packages: package bb prunes
// with them. The other names are for any caller.
package lp

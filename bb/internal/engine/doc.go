// Package engine is a conflict-learning solver over bounds on integers. It
// knows nothing of tasks.
//
// Its method is lazy clause generation (Ohrimenko, Stuckey and Codish, 2009): constraints propagate
// bounds as in constraint programming, but can give a clause as the reason for each, so the search
// learns from conflicts as a SAT solver does.
//
// A literal is a bound, "variable ≥ value" (lit.go), and a Boolean is a
// variable from 0 to 1. Nothing is stored per value, so cost does not depend on
// the size of a domain. The constraints are
//
//   - clauses of literals (clause.go, watch.go),
//   - arcs "to ≥ from + weight" between blocks of variables, which a Boolean may
//     guard (arc.go), and which can be required to form no cycle (acyclic.go),
//   - arcs "to ≥ f(from)" for a monotone f, which a literal may guard too (curve.go),
//   - weighted sums of literals (sum.go), and
//   - whatever implements [Propagator].
//
// Each tightened bound goes on the trail with its reason (trail.go). A conflict
// is traced back to its first unique implication point, explaining only the
// bounds that were needed rather than those reached (analyze.go), and the clause
// is then shortened (minimize.go). Branching follows activity (decide.go), and
// [Solver.Solve] ties it together (solver.go). A [Log] can record all this for a
// certificate (log.go).
//
// Variables and constraints may be added in mid-search. That is how a caller
// generates constraints lazily: Solve returns when no decision is left, and the
// caller either accepts the lower bounds as a solution or adds what they break.
package engine

package engine

// A Var is an integer variable.
type Var uint32

// A Lit is a bound on a variable.
//
// Each variable x has two views, x and −x, so every bound reads "view ≥ value".
// The view is in the high bits and the biased value in the low ones. Hence, of
// two literals on one view the greater is the stronger, adding k to a literal
// tightens it by k, and flipping the low bits negates it. There is room for two
// million variables, and for bounds and arc weights up to 2⁴⁰ in size.
type Lit uint64

const (
	valueBits = 42
	valueBias = 1<<(valueBits-1) - 1
)

// True and False are the constant literals, on variable 0.
const (
	True  = Lit(valueBias + 1)
	False = True ^ (1<<(valueBits+1) - 1)
)

// A view is a variable or its negation.
type view = uint32

func literal(v view, value int64) Lit { return Lit(v)<<valueBits + Lit(value+valueBias) }

// AtLeast returns the literal x ≥ value.
func (x Var) AtLeast(value int64) Lit { return literal(view(2*x), value) }

// AtMost returns the literal x ≤ value.
func (x Var) AtMost(value int64) Lit { return literal(view(2*x+1), -value) }

// Not returns the negation of l.
func (l Lit) Not() Lit { return l ^ (1<<(valueBits+1) - 1) }

// Var returns the variable that l bounds.
func (l Lit) Var() Var { return Var(l >> (valueBits + 1)) }

// On returns the same bound on another variable.
func (l Lit) On(x Var) Lit { return l&(1<<(valueBits+1)-1) | Lit(x)<<(valueBits+1) }

// Holds reports whether l is true when its variable has the given value.
func (l Lit) Holds(value int64) bool {
	if l.view()&1 != 0 {
		value = -value
	}
	return value >= l.value()
}

func (l Lit) view() view   { return view(l >> valueBits) }
func (l Lit) value() int64 { return int64(l&(1<<valueBits-1)) - valueBias }

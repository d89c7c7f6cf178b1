package bb

import (
	"sync"

	"github.com/anchorplan/anchorplan/bb/internal/engine"
	"github.com/anchorplan/anchorplan/project"
)

// Workers pass on their short clauses, as in ManySAT (Hamadi, Jabbour and Sais, 2009), so that a dead
// end need be found only once. Each makes its σ as it needs them, so a σ travels as its pair of tasks.
//
// If σ[A,B] is variable 40 of the sender, the receiver may know it as 57, or not at all. In that case
// it makes one.

// A clausePool passes learned clauses between workers. It keeps only the most
// recent batches; a worker that falls behind misses some, which is harmless.
type clausePool struct {
	mu      sync.Mutex
	batches [256]*batch
	posted  int
}

// A batch holds clauses in a form that every model of the goal understands. It is
// not changed once posted.
type batch struct {
	from *model
	lits []sharedLit
	ends []batchEnd
}

// A sharedLit is a literal on a variable that all models have, or one on σ[pair],
// whose variable is another in each.
type sharedLit struct {
	lit  engine.Lit
	pair project.Pair // zero unless it is on a σ
}

type batchEnd struct{ offset, glue int }

const (
	maxSharedGlue = 7
	maxSharedSize = 30
)

// An exchange is one worker's end of the pool.
type exchange struct {
	pool   *clausePool
	m      *model
	out    batch
	read   int
	clause []engine.Lit
}

func newExchange(pool *clausePool, m *model) *exchange {
	x := &exchange{pool: pool, m: m}
	m.s.Learned = x.export
	return x
}

// export posts a learned clause if it is short.
func (x *exchange) export(clause []engine.Lit, glue int) {
	if glue <= maxSharedGlue && len(clause) <= maxSharedSize {
		x.post(clause, glue)
	}
}

// post queues a clause unless it has a private variable.
func (x *exchange) post(clause []engine.Lit, glue int) {
	m := x.m
	first := len(x.out.lits)
	for _, l := range clause {
		pair := m.pairAt(l.Var())
		if l.Var() >= m.named && pair.From == pair.To {
			x.out.lits = x.out.lits[:first]
			return
		}
		x.out.lits = append(x.out.lits, sharedLit{l, pair})
	}
	x.out.ends = append(x.out.ends, batchEnd{len(x.out.lits), glue})
}

// trade posts the queued clauses and adds those of the other workers. These may rest
// on any incumbent so far, so the caller must adopt the latest as its cutoff before
// it draws a bound from the model.
func (x *exchange) trade() {
	p := x.pool
	p.mu.Lock()
	if len(x.out.ends) > 0 {
		p.batches[p.posted%len(p.batches)] = &batch{x.m, x.out.lits, x.out.ends}
		p.posted++
		x.out = batch{}
	}
	var incoming []*batch
	for x.read = max(x.read, p.posted-len(p.batches)); x.read < p.posted; x.read++ {
		if b := p.batches[x.read%len(p.batches)]; b.from != x.m {
			incoming = append(incoming, b)
		}
	}
	p.mu.Unlock()
	for _, b := range incoming {
		first := 0
		for _, end := range b.ends {
			if x.m.s.Full() {
				return
			}
			x.m.s.AddLearned(x.translate(b.lits[first:end.offset]), end.glue)
			x.m.s.Charge(100 + 20*(end.offset-first))
			first = end.offset
		}
	}
}

// translate returns shared literals in the terms of this model. They are valid until the next call.
func (x *exchange) translate(lits []sharedLit) []engine.Lit {
	m := x.m
	x.clause = x.clause[:0]
	for _, shared := range lits {
		l := shared.lit
		if pair := shared.pair; pair.From != pair.To {
			sigma := m.before(pair.From, pair.To)
			if l.Holds(0) {
				sigma = sigma.Not()
			}
			l = sigma
		}
		x.clause = append(x.clause, l)
	}
	return x.clause
}

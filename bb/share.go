package bb

import (
	"sync"

	"github.com/anchorplan/anchorplan/bb/internal/engine"
	"github.com/anchorplan/anchorplan/project"
)

// A clausePool passes learned clauses between workers. It keeps only the most
// recent batches; a worker that falls behind misses some, which is harmless.
type clausePool struct {
	mu      sync.Mutex
	batches [256]*batch
	posted  int
}

// A batch holds clauses in a form that every model of the goal understands: σ[i,j]
// is renamed to variable named + i·n + j. It is not changed once posted.
type batch struct {
	from *model
	lits []engine.Lit
	ends []batchEnd
}

type batchEnd struct{ offset, glue int32 }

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

// export queues a clause if it is short and has no private variable.
func (x *exchange) export(clause []engine.Lit, glue int) {
	if glue > maxSharedGlue || len(clause) > maxSharedSize {
		return
	}
	m, first := x.m, len(x.out.lits)
	for _, l := range clause {
		if l.Var() >= m.named {
			var pair project.Pair
			if at := int(l.Var() - m.named); at < len(m.pairOf) {
				pair = m.pairOf[at]
			}
			if pair.From == pair.To {
				x.out.lits = x.out.lits[:first]
				return
			}
			l = l.On(m.named + engine.Var(pair.From*m.c.Len()+pair.To))
		}
		x.out.lits = append(x.out.lits, l)
	}
	x.out.ends = append(x.out.ends, batchEnd{int32(len(x.out.lits)), int32(glue)})
}

// trade posts the queued clauses and adds those of the other workers.
func (x *exchange) trade() {
	p := x.pool
	p.mu.Lock()
	if len(x.out.ends) > 0 {
		p.batches[p.posted%len(p.batches)] = &batch{x.m, x.out.lits, x.out.ends}
		p.posted, x.out = p.posted+1, batch{}
	}
	var incoming []*batch
	for x.read = max(x.read, p.posted-len(p.batches)); x.read < p.posted; x.read++ {
		if b := p.batches[x.read%len(p.batches)]; b.from != x.m {
			incoming = append(incoming, b)
		}
	}
	p.mu.Unlock()
	for _, b := range incoming {
		var first int32
		for _, end := range b.ends {
			x.add(b.lits[first:end.offset], int(end.glue))
			first = end.offset
		}
	}
}

func (x *exchange) add(lits []engine.Lit, glue int) {
	m, n := x.m, x.m.c.Len()
	x.clause = x.clause[:0]
	for _, l := range lits {
		if at := int(l.Var()) - int(m.named); at >= 0 {
			sigma := m.before(at/n, at%n)
			if l.Holds(0) {
				sigma = sigma.Not()
			}
			l = sigma
		}
		x.clause = append(x.clause, l)
	}
	m.s.AddLearned(x.clause, glue)
	m.s.Charge(100 + 20*len(lits))
}

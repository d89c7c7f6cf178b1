package heuristics

import "slices"

// A task that takes units which were reserved for another leaves that one unserved. Matching holders
// to receivers is a transportation problem, so augmenting paths (Ford and Fulkerson, 1956) can mend it
// where no free unit fits directly.
//
// Let A need a unit by 3, while the only free one comes at 5. A unit that comes at 2 is reserved for
// B, which needs it by 6. So A gets that one, and B the free one.

// A mender is the state of one attempt to keep every reservation of a cut.
type mender struct {
	changes    []change
	free, owed []share // holders without a receiver, and receivers without a holder

	// The search for an augmenting path.
	search   int64
	reached  [][2]int64 // by slot, as a holder and as a receiver: the last search that got there
	frontier []step
}

type change struct {
	holder   int32
	receiver share
}

// A step of a path says that a receiver could give up its units from a holder, which
// fits the receiver of an earlier step.
type step struct {
	share
	holder, earlier int32
	expanded        bool
}

// maxExpansions caps the receivers from which one search goes on. Longer paths are rare,
// and most of the cost of a search that fails.
const maxExpansions = 4

// try is a reservation that undo takes back.
func (s *sweeper) try(slot int32, to share, amount int64) {
	to.amount = amount
	s.changes = append(s.changes, change{slot, to})
	s.reserve(slot, to)
	s.work += workPerReservation
}

func (s *sweeper) undo() {
	for _, made := range slices.Backward(s.changes) {
		made.receiver.amount = -made.receiver.amount
		s.reserve(made.holder, made.receiver)
	}
	s.work += int64(len(s.changes)) * workPerReservation
}

// mend frees the units of a claim that has just been served, and finds free ones for
// every receiver that is owed some: directly, or else along augmenting paths.
func (s *sweeper) mend(use claim) bool {
	s.free = append(s.free, share{use.task, use.slot, use.amount})
	for at := range s.owed {
		for debt := &s.owed[at]; debt.amount > 0; {
			free := s.freeFor(debt.task)
			if free == nil {
				break
			}
			amount := min(debt.amount, free.amount)
			s.try(free.slot, *debt, amount)
			debt.amount -= amount
			free.amount -= amount
		}
	}
	newcomer := holder{s.key[use.task], use.amount, use.task, use.slot}
	for _, debt := range s.owed {
		for debt.amount > 0 {
			found := s.augment(debt, s.holders[use.resource], &newcomer)
			if found == 0 {
				return false
			}
			debt.amount -= found
		}
	}
	return true
}

func (s *sweeper) freeFor(receiver int32) *share {
	for at := len(s.free) - 1; at >= 0; at-- {
		if free := &s.free[at]; free.amount > 0 && s.fits(free.task, receiver) {
			return free
		}
	}
	return nil
}

// augment serves some of a debt along one path, and returns how much. It goes on from
// the latest receiver that it has reached, since the free holders are late ones.
func (s *sweeper) augment(debt share, holders []holder, newcomer *holder) int64 {
	s.search++
	s.frontier = append(s.frontier[:0], step{share: debt, earlier: -1})
	s.reached[debt.slot][1] = s.search
	for from, round := 0, 0; from >= 0 && round < maxExpansions; from, round = s.latestOpenStep(), round+1 {
		s.frontier[from].expanded = true
		receiver := s.frontier[from].task
		limit, limitKey := s.row(s.limit, receiver), s.limitKey[receiver]
		s.work += int64(len(holders)+len(s.frontier)) * workPerHolder
		for at := len(holders); at >= 0; at-- {
			h := newcomer
			if at < len(holders) {
				h = &holders[at]
			}
			if h.key > limitKey || s.reached[h.slot][0] == s.search || !covers(limit, s.row(s.end, h.task)) {
				continue
			}
			if free := s.extend(from, h.slot, limit, limitKey); free != nil {
				return s.shift(free)
			}
		}
	}
	return 0
}

// extend adds a step for each receiver of a holder that fits the limit of an earlier step.
// It stops at one that free units fit, and returns those.
func (s *sweeper) extend(from int, slot int32, limit []int64, limitKey int64) *share {
	s.reached[slot][0] = s.search
	s.work += int64(len(s.reservations[slot]) * (workPerHolder + 2*s.layers))
	for _, to := range s.reservations[slot] {
		if s.reached[to.slot][1] == s.search {
			continue
		}
		s.reached[to.slot][1] = s.search
		if s.limitKey[to.task] <= limitKey && covers(limit, s.row(s.limit, to.task)) {
			continue // whatever fits it fits the earlier step too
		}
		s.frontier = append(s.frontier, step{share: to, holder: slot, earlier: int32(from)})
		if free := s.freeFor(to.task); free != nil {
			return free
		}
	}
	return nil
}

func (s *sweeper) latestOpenStep() int {
	latest := -1
	for at := range s.frontier {
		if next := &s.frontier[at]; !next.expanded && (latest < 0 || s.limitKey[next.task] > s.limitKey[s.frontier[latest].task]) {
			latest = at
		}
	}
	return latest
}

// shift moves as much as it can along the path from a free holder to the last step.
func (s *sweeper) shift(free *share) int64 {
	amount := free.amount
	last := int32(len(s.frontier) - 1)
	for at := last; at >= 0; at = s.frontier[at].earlier {
		amount = min(amount, s.frontier[at].amount)
	}
	free.amount -= amount
	for at, giver := last, free.slot; at >= 0; at = s.frontier[at].earlier {
		next := s.frontier[at]
		s.try(giver, next.share, amount)
		giver = next.holder
		if next.earlier >= 0 {
			s.try(giver, next.share, -amount)
		}
	}
	return amount
}

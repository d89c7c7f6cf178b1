package page

import (
	"context"
	"fmt"
	"sync"

	"golang.org/x/sync/semaphore"
)

// A queue lets one solve run at a time, since each uses every core, and a few more wait in order.
type queue struct {
	limit int
	turn  *semaphore.Weighted

	mu    sync.Mutex
	last  int
	stops map[int]context.CancelFunc // by the number of the run
}

func newQueue(limit int) *queue {
	return &queue{limit: limit, turn: semaphore.NewWeighted(1), stops: map[int]context.CancelFunc{}}
}

// join gives a run its number, by which it can be stopped until it leaves.
func (q *queue) join(stop context.CancelFunc) (int, error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if len(q.stops) >= q.limit {
		return 0, fmt.Errorf("%d plans are being made or waiting, which is the limit; stop one, or try again later", q.limit)
	}
	q.last++
	q.stops[q.last] = stop
	return q.last, nil
}

func (q *queue) leave(number int) {
	q.mu.Lock()
	defer q.mu.Unlock()
	delete(q.stops, number)
}

// stop does nothing to a run that has left.
func (q *queue) stop(number int) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if stop := q.stops[number]; stop != nil {
		stop()
	}
}

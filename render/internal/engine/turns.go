package engine

import (
	"context"
	"sync"
)

// turns is a lock whose wait can be cancelled.
type turns struct {
	once  sync.Once
	taken chan struct{}
}

// Turn waits until no other goroutine has the back ends. The caller has them until it
// calls done, which closes them if ctx was cancelled meanwhile.
func (r *Renderer) Turn(ctx context.Context) (b *Backends, done func(), err error) {
	b = r.Backends()
	t := &b.turns
	t.once.Do(func() { t.taken = make(chan struct{}, 1) })
	select {
	case t.taken <- struct{}{}:
	case <-ctx.Done():
		return nil, nil, ctx.Err()
	}
	done = func() {
		if ctx.Err() != nil {
			b.Close()
		}
		<-t.taken
	}
	return b, done, nil
}

//go:build cgo

package live

import (
	"context"
	"time"

	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/scene"
)

// A task is one picture to plan and play.
type task struct {
	kind    kind
	version int
	name    string // of a highlight
	began   time.Time

	cancel  context.CancelFunc
	planned chan struct{} // closed once drawing or err is set
	drawing *engine.Drawing
	err     error
}

type kind int

const (
	// A draft is planned at half size, and gets few points.
	draft kind = iota
	full
	highlight
)

// begin plans on another goroutine, and calls wake when that is done.
func begin(k kind, version int, s *scene.Scene, wake func()) *task {
	ctx, cancel := context.WithCancel(context.Background())
	t := &task{kind: k, version: version, began: time.Now(), cancel: cancel, planned: make(chan struct{})}
	shrink := 1
	if k == draft {
		shrink = 2
	}
	go func() {
		defer cancel()
		t.drawing, t.err = engine.Prepare(ctx, s, shrink)
		close(t.planned)
		wake()
	}()
	return t
}

func (t *task) ready() bool {
	select {
	case <-t.planned:
		return true
	default:
		return false
	}
}

//go:build cgo

// Package live draws a changing scene on a screen: a draft for each frame while it changes, and
// the finished picture once it rests.
package live

import (
	"strings"
	"time"

	"github.com/frondlab/frond/render/internal/device/gl"
	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/scene"
)

const (
	// rest is how long the scene must keep still for its full picture to begin.
	rest = 80 * time.Millisecond
	// patience is how long a frame waits for its draft. Where drafts take longer than that, frames
	// go on without them, so that the window still answers.
	patience = 250 * time.Millisecond
	// stale is how long a draft of an old version is waited for.
	stale = 2 * time.Second
)

// A Source is what to draw.
type Source struct {
	Version int
	Scene   func() *scene.Scene
	// Highlight returns a scene to lay over the picture, and its name; or "" and nil.
	Highlight func() (string, *scene.Scene)
}

// A Painter keeps the screen's layers up with a source. Only the screen's thread may use it. It
// runs one task at a time, on another goroutine.
type Painter struct {
	screen *gl.Screen
	medium Medium
	wake   func()

	// Shown is the drawing in the Main layer, and Drawn its version.
	Shown *engine.Drawing
	Drawn int
	// Finished is the last version that needs no more work, and Whole its full drawing, or nil if
	// it was refused.
	Finished int
	Whole    *engine.Drawing
	// Lit is the name of the highlight in the Highlight layer, if it is current.
	Lit string
	// Notice says why the picture is missing or incomplete.
	Notice string
	// Changes counts those to the layers and the notice.
	Changes int

	version int
	changed time.Time
	tried   string // the last highlight begun
	running *task
	// last is the latest task that drew the Main layer.
	last   *task
	drafts governor
}

// New makes a painter, which closes the medium when it is closed. It calls wake, from any
// goroutine, when it has more to do.
func New(screen *gl.Screen, medium Medium, wake func()) *Painter {
	return &Painter{screen: screen, medium: medium, wake: wake, drafts: newGovernor()}
}

// PointsPerSecond is the device's rate in the last picture.
func (p *Painter) PointsPerSecond() float64 {
	if p.last == nil {
		return 0
	}
	return p.last.cost.rate()
}

// Shrink is how many times smaller than the plot the picture shown was planned.
func (p *Painter) Shrink() int {
	if p.last == nil {
		return 1
	}
	return p.last.shrink
}

// Step takes up a change to the source, and shows what has been painted. It waits for the draft
// of a new version; overhead is what the rest of a frame takes. It returns how soon it wants to be
// called again, or a negative time if that is only after a change or a wake.
func (p *Painter) Step(source Source, overhead time.Duration) (time.Duration, error) {
	deadline := time.Now()
	if source.Version != p.version {
		p.version, p.changed, p.Lit, p.tried = source.Version, time.Now(), "", ""
		if p.drafts.last < patience {
			deadline = deadline.Add(patience)
		}
	}
	lit, highlighted := source.Highlight()
	if lit != p.tried {
		p.Lit, p.tried = "", ""
	}
	for {
		if p.running == nil {
			p.running = p.next(source, lit, highlighted)
			if p.running == nil {
				break
			}
			p.running.start(p.medium, p.wake)
		}
		t := p.running
		if p.outdated(t, lit) {
			t.cancel()
		}
		if !t.wait(deadline) {
			return -1, nil
		}
		p.running = nil
		if err := p.accept(t, lit, overhead); err != nil {
			return -1, err
		}
		if t.version == p.version {
			deadline = time.Now()
		}
	}
	if p.Finished == p.version {
		return -1, nil
	}
	return max(0, rest-time.Since(p.changed)), nil
}

// next returns the task that is due now, if there is one.
func (p *Painter) next(source Source, lit string, highlighted *scene.Scene) *task {
	switch {
	case p.Finished != p.version && p.Drawn != p.version:
		return &task{kind: draft, version: p.version, scene: source.Scene(), shrink: p.drafts.shrink, points: p.drafts.points}
	case p.Finished != p.version && time.Since(p.changed) >= rest:
		t := &task{kind: pass, version: p.version, scene: source.Scene(), shrink: 1, points: p.last.cost.nextPass()}
		if p.last.shrink == 1 {
			t.drawing = p.last.drawing
		}
		return t
	case p.Finished == p.version && lit != p.tried:
		p.tried = lit
		return &task{kind: highlight, version: p.version, scene: highlighted, shrink: 1, name: lit}
	}
	return nil
}

// outdated reports whether a task's picture is no longer wanted. A draft is drawn to its end even
// so, or a scene that kept changing would never be seen.
func (p *Painter) outdated(t *task, lit string) bool {
	switch t.kind {
	case draft:
		return t.version != p.version && time.Since(t.began) > stale
	case highlight:
		return t.version != p.version || t.name != lit
	}
	return t.version != p.version
}

// accept shows the picture of a task that has ended, or why it has none.
func (p *Painter) accept(t *task, lit string, overhead time.Duration) error {
	switch {
	case t.fault != nil:
		return t.fault
	case t.cancelled && t.kind == draft:
		p.drafts.abandon(time.Since(t.began))
		return nil
	case t.cancelled || t.kind != draft && p.outdated(t, lit):
		if t.kind == highlight {
			p.tried = ""
		}
		return nil
	case t.refusal != nil:
		if t.kind != highlight {
			p.Notice, p.Finished, p.Whole = t.refusal.Error(), t.version, nil
			p.Changes++
		}
		return nil
	}
	if err := p.medium.deliver(p.screen); err != nil {
		return err
	}
	p.Changes++
	if t.kind == highlight {
		p.screen.Reveal(gl.Highlight)
		p.Lit = t.name
		return nil
	}
	p.screen.Reveal(gl.Main)
	p.last, p.Shown, p.Drawn, p.Notice = t, t.drawing, t.version, strings.Join(t.drawing.Warnings, "; ")
	if t.kind == draft {
		p.drafts.record(t.cost, overhead)
	}
	if t.shrink == 1 && t.share == 1 {
		p.Finished, p.Whole = t.version, t.drawing
	}
	return nil
}

// Close stops all work, and waits for it.
func (p *Painter) Close() {
	if p.running != nil {
		p.running.cancel()
		<-p.running.done
	}
	p.medium.Close()
}

//go:build cgo

// Package live draws a changing scene on a screen, a little in each frame: a draft
// while it changes, and the finished picture once it rests.
package live

import (
	"iter"
	"strings"
	"time"

	"github.com/frondlab/frond/render/internal/device/gl"
	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/scene"
)

const (
	// rest is how long the scene must keep still for its full picture to begin.
	rest = 80 * time.Millisecond
	// quick is the time within which a full picture needs no draft.
	quick = 25 * time.Millisecond
	// stale is how long a plan of an old version is waited for.
	stale = 300 * time.Millisecond
)

// A Source is what to draw.
type Source struct {
	Version int
	Scene   func() *scene.Scene
	// Highlight returns a scene to lay over the picture, and its name; or "" and nil.
	Highlight func() (string, *scene.Scene)
}

// A Painter keeps the screen's layers up with a source. Only the screen's thread
// may use it.
type Painter struct {
	screen *gl.Screen
	wake   func()

	// Shown is the drawing in the Main layer. Finished is the last version that needs
	// no more work, and Whole its full drawing, or nil if it was refused.
	Shown, Whole *engine.Drawing
	Finished     int
	// Lit is the name of the highlight in the Highlight layer, if it is current.
	Lit string
	// Notice says why the picture is missing or incomplete.
	Notice string
	// Pictures counts the changes to the layers.
	Pictures int

	version, asked         int
	changed                time.Time
	tried                  string // the last highlight begun
	planning, playing      *task
	fullTime               time.Duration
	points, played, pixels meter
	// next and stop drive the steps of the playing task.
	next func() (error, bool)
	stop func()
}

// New makes a painter. It calls wake, from any goroutine, when it has more to do.
func New(screen *gl.Screen, wake func()) *Painter {
	return &Painter{
		screen: screen, wake: wake, fullTime: time.Hour,
		points: meter{1e6, 0.02}, pixels: meter{1e5, 0.02},
	}
}

// PointsPerSecond is the device's recent rate.
func (p *Painter) PointsPerSecond() float64 { return p.played.work / max(p.played.seconds, 1e-9) }

// Step works for about so long. It returns how soon it wants to be called again, or
// a negative time if that is only after a change or a wake.
func (p *Painter) Step(source Source, budget time.Duration) (time.Duration, error) {
	began := time.Now()
	if source.Version != p.version {
		p.version, p.changed, p.Lit, p.tried = source.Version, began, "", ""
	}
	for {
		p.schedule(source)
		if p.playing == nil {
			if p.planning == nil && p.Finished != p.version {
				return max(0, rest-time.Since(p.changed)), nil
			}
			return -1, nil
		}
		if time.Since(began) > budget {
			return 0, nil
		}
		err, more := p.next()
		if err != nil {
			return -1, err
		}
		if !more {
			if p.playing.kind == full {
				p.Finished, p.Whole, p.fullTime = p.playing.version, p.playing.drawing, time.Since(p.playing.began)
			}
			p.abandon()
		}
	}
}

// schedule drops work that is out of date, and starts what comes next. A draft is
// played to its end even so, or a scene that kept changing would never be seen.
func (p *Painter) schedule(source Source) {
	lit, highlighted := source.Highlight()
	outdated := func(t *task) bool {
		return t.version != p.version && (t.kind != draft && p.fullTime > quick || time.Since(t.began) > stale && p.Shown != nil) ||
			t.kind == highlight && (t.name != lit || t.version != p.version)
	}
	if lit != p.tried {
		p.Lit, p.tried = "", ""
	}
	if t := p.playing; t != nil && t.kind != draft && outdated(t) {
		p.fullTime = max(p.fullTime, time.Since(t.began))
		p.abandon()
	}
	if t := p.planning; t != nil && !t.ready() && outdated(t) {
		t.cancel()
		p.planning = nil
	}
	if t := p.planning; t != nil && t.ready() && p.playing == nil {
		p.planning = nil
		p.accept(t, t.kind == draft || !outdated(t))
	}
	if p.planning != nil {
		return
	}
	switch {
	case p.asked != p.version:
		p.asked, p.planning = p.version, begin(map[bool]kind{true: full, false: draft}[p.fullTime < quick], p.version, source.Scene(), p.wake)
	case p.playing != nil:
	case p.Finished != p.version:
		if time.Since(p.changed) >= rest {
			p.planning = begin(full, p.version, source.Scene(), p.wake)
		}
	case lit != p.tried:
		p.tried, p.planning = lit, begin(highlight, p.version, highlighted, p.wake)
		p.planning.name = lit
	}
}

func (p *Painter) accept(t *task, wanted bool) {
	switch {
	case !wanted:
	case t.err == nil:
		p.playing = t
		p.next, p.stop = iter.Pull(p.steps(t))
	case t.kind != highlight:
		p.Notice, p.Finished, p.Whole = t.err.Error(), t.version, nil
		p.Pictures++
	}
}

// show brings a task's picture out of the Hidden layer.
func (p *Painter) show(t *task) {
	p.Pictures++
	if t.kind == highlight {
		p.screen.Swap(gl.Hidden, gl.Highlight)
		p.Lit = t.name
		return
	}
	p.screen.Swap(gl.Hidden, gl.Main)
	p.Shown, p.Notice = t.drawing, strings.Join(t.drawing.Warnings, "; ")
}

func (p *Painter) abandon() {
	p.stop()
	p.playing = nil
}

// Close stops all work, and waits for the planner.
func (p *Painter) Close() {
	if p.playing != nil {
		p.abandon()
	}
	if p.planning != nil {
		p.planning.cancel()
		<-p.planning.planned
	}
}

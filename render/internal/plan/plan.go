// Package plan cuts a picture into pieces: images of a few clouds of points, each in view and
// small on screen. New finds the larger parts that are in view, and Draw cuts them further for one
// tile. docs/architecture.md gives the method.
package plan

import (
	"context"
	"fmt"
	"image"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/form"
)

// A Sampling is how points are chosen.
type Sampling int

// The samplings. Auto is Stratified wherever that can serve.
const (
	Auto Sampling = iota
	Stratified
	Random
)

// A Request is a picture to plan.
type Request struct {
	// The form is drawn once through each lens. A lens has the rows of a deep piece, from the
	// scene's coordinates to the window's, and may have more. All but the first are walls.
	Form   *form.Form
	Lenses []form.Matrix
	// Shown numbers the coordinates on the axes, from 1. The third is 0 unless it is in space.
	Shown [3]int
	// Valued is set if each point has a shade of its own.
	Valued bool
	// PixelDepth is the depth of one pixel in space, and Blur the share of the set's size below
	// which it is not known.
	PixelDepth, Blur float64

	Window  [4]*big.Rat // x0, x1, y0, y1
	Size    image.Point
	Apron   int          // pixels beyond the picture from which ink can reach it
	Depth   int          // of all continuations
	Address *ifs.Address // of one continuation, in place of Depth

	Ink      bool
	Points   uint64 // 0 for enough to finish the picture
	Seed     uint64
	Sampling Sampling
	// Textbook asks for one plain chaos game for each word.
	Textbook bool
}

// Space reports whether three coordinates are shown.
func (r *Request) Space() bool { return r.Shown[2] != 0 }

// Graph reports whether the form is the graph of a function, shown with its x across.
func (r *Request) Graph() bool { return r.Form.Graph && !r.Space() && r.Shown[0] == 1 }

// A Plan is a picture, cut as far as it is the same for every tile.
type Plan struct {
	// Copies holds the copies in view, shortest word first.
	Copies []Copy
	// Word is the word that was drawn for an address: all of a finite one, and as much of a
	// periodic one as shows.
	Word ifs.Word
	// Points is how many are planned. For ink it is an estimate, and includes those that will
	// turn out to be hidden.
	Points    uint64
	PointMass float64 // density only: the mass that one point stands for
	Warnings  []string

	// Tags, if set, has for each copy its rank in ink, its shade in space, or its colour in
	// density. Palette has the colour of each shade, if points of density take those.
	Tags, Palette []uint32
	// Over holds plans for the same picture.
	Over []*Plan

	*planner
	roots []root
	// share scales the points.
	share float64
}

// A Branch is a word, as its last symbol and the word before it. The empty word is nil.
type Branch struct {
	Parent *Branch
	Symbol int
}

// Word spells the branch out.
func (b *Branch) Word() ifs.Word {
	var word ifs.Word
	for ; b != nil; b = b.Parent {
		word = append(word, b.Symbol)
	}
	slices.Reverse(word)
	return word
}

// A Copy is w⁻¹_θ(w_n(G)): one part of what the word θ adds to its parent.
type Copy struct {
	Branch *Branch
	Map    int
	Wall   bool // it is a shadow on a wall
}

// A Refusal says why a picture cannot be planned, and which setting to change.
type Refusal struct {
	Key, Reason string
}

func (r *Refusal) Error() string { return r.Reason }

// A planner holds what all of a plan's parts share. It does not change once New has returned.
type planner struct {
	Request
	atlas   *form.Atlas
	measure *form.Measure
	// A part has rowCount rows, each of width factors and a constant.
	width, rowCount int
	view            limits // the picture and its apron
	perspective     bool
	// whole is set if copies are drawn uncut, each as a plain chaos game.
	whole, random bool
	// pieceSize is the size in pixels that ink is cut to.
	pieceSize float64
	// thickness is that in pixels below which a part of ink is a stroke.
	thickness float64

	// pixels is the first lens, to pixels. blur is how far float64 may misplace a point of formulas.
	pixels form.Matrix
	blur   float64
	// inverses has, for each letter of the words, the inverse of its map.
	inverses map[int]*inverse
	seedbed
}

func newPlan(r Request) *Plan {
	apron := float64(r.Apron)
	p := &planner{Request: r, atlas: r.Form.Atlas(), rowCount: device.FlatRows, pieceSize: inkSize, thickness: hair}
	p.width = p.atlas.Width
	p.view = limitsOf(rect{{-apron, float64(r.Size.X) + apron}, {-apron, float64(r.Size.Y) + apron}})
	if r.Space() || r.Valued {
		p.rowCount = device.DeepRows
	}
	w := r.Lenses[0][device.RowW]
	p.perspective = slices.ContainsFunc(w[:len(w)-1], func(v float64) bool { return v != 0 })
	p.whole = r.Textbook || !r.Form.Sure
	if r.Ink && !p.whole {
		p.measure = p.atlas.Cover(r.Shown)
	} else {
		p.measure = p.atlas.Mass()
	}
	return &Plan{planner: p, share: 1}
}

// New plans a picture. What is too much work is a *Refusal.
func New(ctx context.Context, r Request) (*Plan, error) {
	p := newPlan(r)
	find := p.findRoots
	if r.Textbook {
		find = p.textbook
	}
	if err := find(ctx); err != nil {
		return nil, err
	}
	if !p.whole {
		p.spread(ctx)
	}
	if err := p.checkDigits(); err != nil {
		return nil, err
	}
	p.chooseSampling()
	if r.Ink && !p.whole {
		if err := p.estimateInk(); err != nil {
			return nil, err
		}
	} else {
		p.sharePoints()
	}
	p.prepareSowing(p.Points)
	return p, ctx.Err()
}

func (p *Plan) warn(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(p.Warnings, text) {
		p.Warnings = append(p.Warnings, text)
	}
}

// Layers lists the plan and those over it.
func (p *Plan) Layers() []*Plan { return append([]*Plan{p}, p.Over...) }

// Total sums the points of all the layers, and reports whether any of them has a part in view.
func (p *Plan) Total() (points uint64, seen bool) {
	for _, layer := range p.Layers() {
		points += layer.Points
		seen = seen || len(layer.roots) > 0
	}
	return points, seen
}

// Unbounded reports whether every piece may reach every tile.
func (p *Plan) Unbounded() bool { return p.whole }

// changed returns a copy of the plan and of those over it, each with a change.
func (p *Plan) changed(change func(*Plan)) *Plan {
	out := *p
	out.Over = nil
	for _, over := range p.Over {
		out.Over = append(out.Over, over.changed(change))
	}
	change(&out)
	return &out
}

// Thinned returns the plan with a share of its points. Strokes keep all of theirs.
func (p *Plan) Thinned(share float64) *Plan {
	if share >= 1 {
		return p
	}
	return p.changed(func(thin *Plan) {
		thin.share *= share
		thin.Points = uint64(float64(thin.Points) * share)
	})
}

// Near returns the part of the plan that can reach a rectangle of pixels.
func (p *Plan) Near(pixels image.Rectangle) *Plan {
	around := rectOf(pixels, 1).grown(1)
	return p.changed(func(near *Plan) {
		all := near.roots
		near.roots = nil
		for i := range all {
			if all[i].box.overlaps(&around) {
				near.roots = append(near.roots, all[i])
			}
		}
	})
}

// Load estimates the points that fall between two rows.
func (p *Plan) Load(top, bottom int) uint64 {
	points := 0.0
	for _, layer := range p.Layers() {
		for i := range layer.roots {
			r := &layer.roots[i]
			rows := r.box.clipped(&layer.view.rect)[1]
			if within := min(rows[1], float64(bottom)) - max(rows[0], float64(top)); within > 0 {
				points += r.load * layer.share * within / (rows[1] - rows[0])
			}
		}
	}
	return uint64(points)
}

// mix hashes a symbol into a seed, by SplitMix64's finaliser.
func mix(seed, symbol uint64) uint64 {
	x := seed + (symbol+1)*0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// fraction turns a seed into a number from 0 to 1.
func fraction(seed uint64) float64 { return float64(seed>>11) / (1 << 53) }

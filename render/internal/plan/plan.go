// Package plan cuts a picture into pieces: affine copies of the attractor that
// are in view and small on screen, each with its share of the points.
// docs/architecture.md gives the method.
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

// A Request is a picture to plan.
type Request struct {
	System  *ifs.System
	Window  [4]*big.Rat // x0, x1, y0, y1
	Size    image.Point
	Depth   int          // of all continuations
	Address *ifs.Address // of one continuation, in place of Depth
	Ink     bool
	Apron   int    // pixels beyond the picture from which ink can reach it
	Points  uint64 // 0 for enough to finish the picture
	Seed    uint64
	// Textbook asks for one plain chaos game for each word.
	Textbook bool

	// Network, if set, is drawn in place of System, once through each of the Lenses. Their rows
	// are those of a device.View, from the scene's coordinates to the window's. All but the first
	// are walls.
	Network *form.Form
	Lenses  []form.Matrix
	// Graph is set if the network is one, and is shown with its x across.
	Graph, Space, Valued bool
	// PixelDepth is the depth of one pixel in space, and Blur the model's.
	PixelDepth, Blur float64
}

// A Plan is what the back end is to play.
type Plan struct {
	Game    *device.Game
	Chances []float64 // of the maps in Game
	// Copies holds the copies in view, shortest word first. Pieces and strokes
	// refer to it by index, their rank.
	Copies  []Copy
	Pieces  []Piece
	Strokes []device.Stroke
	// Samples gives the addresses of a few pieces, picked at random.
	Samples []Sample
	// Word is the word that was drawn for an address: all of a finite one, and as
	// much of a periodic one as shows.
	Word      ifs.Word
	Points    uint64  // in all the pieces
	Marks     uint64  // in all the strokes
	PointMass float64 // density only: the mass that one point stands for
	Warnings  []string
	// Ranks, if set, replaces the rank of each copy in ink. Over holds plans for the same picture.
	Ranks []uint32
	Over  []*Plan

	shape *shape
	unit  float64 // of the jobs, in a pixel
	// coarse is set if the pieces are large ones, which each tile cuts further.
	coarse *planner
	net    *netPlanner
}

// A Branch is a word θ, as the last symbol and the word before it. The empty
// word is nil.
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

// A Piece is a part of a copy, small enough to play. Job.Tag is its rank, and
// Job.Points is unset.
type Piece struct {
	Job    device.Job
	Points uint64
	weight float64      // ink: the points it needs; density: the logarithm of its mass
	whole  *coarsePiece // in a coarse plan
	part   *form.Part   // in the plan of a network
}

// A Sample is a job, and the word σ for which it plays w⁻¹_θ(w_σ(G)).
type Sample struct {
	Job   device.Job
	Inner ifs.Word
}

// A Refusal says why a picture cannot be planned, and which setting to change.
type Refusal struct {
	Key, Reason string
}

func (r *Refusal) Error() string { return r.Reason }

type planner struct {
	Request
	ctx   context.Context
	shape *shape
	view  rect // the picture and its apron
	plan  *Plan
	lines func(along int, from, to, slope, intercept float64, rank uint32) // takes the strokes, if set
	work  int                                                              // spent, of maxWork
}

func newPlanner(ctx context.Context, r Request) *planner {
	apron := float64(r.Apron)
	p := &planner{Request: r, ctx: ctx, plan: &Plan{}, view: rect{{-apron, float64(r.Size.X) + apron}, {-apron, float64(r.Size.Y) + apron}}}
	if r.Network != nil {
		p.shape = &shape{Normal: ifs.Normal{Sure: r.Network.Sure}}
	} else {
		p.shape, p.plan.Chances = newShape(r.System, r.Ink), r.System.Weights()
	}
	return p
}

// New plans a picture. What is too much work is a *Refusal.
func New(ctx context.Context, r Request) (*Plan, error) {
	p := newPlanner(ctx, r)
	p.plan.shape, p.plan.unit = p.shape, 1
	if r.Ink {
		p.plan.unit = device.NodesPerPixel
	}
	makePieces := p.makePieces
	switch {
	case r.Textbook && r.Network != nil:
		return nil, &Refusal{"kind", "the textbook method is there only for affine maps of the plane"}
	case r.Textbook:
		makePieces = p.textbook
	case r.Network != nil:
		makePieces = p.planNetwork
	}
	err := makePieces()
	if err != nil {
		return nil, err
	}
	if p.sharePoints(); r.Network == nil {
		p.plan.Game = p.shape.game(p.plan.Chances)
	} else if p.plan.Game, err = p.plan.net.game(); err != nil {
		return nil, err
	}
	return p.plan, ctx.Err()
}

func (p *planner) makePieces() error {
	roots, err := p.findRoots()
	if err == nil && p.byColumns(roots) {
		return p.drawColumns(roots)
	}
	if err == nil {
		err = p.cut(roots)
	}
	if err == nil && p.Ink {
		p.weighInk()
	}
	return err
}

func (p *planner) warn(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(p.plan.Warnings, text) {
		p.plan.Warnings = append(p.plan.Warnings, text)
	}
}

// maxWork bounds the search for what is in view, in compositions of float64
// maps. It is about twenty seconds.
const maxWork = 1 << 28

func (p *planner) spend(work int) error {
	if p.work += work; p.work <= maxWork || p.ctx.Err() != nil {
		return p.ctx.Err()
	}
	if p.Depth > 0 {
		return &Refusal{"depth", "too many continuations reach this window; lower the depth, or draw one with --address"}
	}
	return &Refusal{"window", "too many parts of this set lie in this window: they overlap, or shrink very slowly; zoom out, or use ratios further from 1"}
}
